//! Doing something at intervals while other work goes on.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// Calls `tick` on another thread after each `period`, until `work` has ended.
pub fn every<T>(period: Duration, mut tick: impl FnMut() + Send, work: impl FnOnce() -> T) -> T {
    thread::scope(|scope| {
        let (_until_dropped, end) = mpsc::channel::<()>();
        scope.spawn(move || {
            while end.recv_timeout(period) == Err(RecvTimeoutError::Timeout) {
                tick();
            }
        });
        work()
    })
}
