//! Reading a command's standard output and standard error, without waiting for either to end.

#[cfg(unix)]
pub use with_poll::Pipes;
#[cfg(not(unix))]
pub use with_threads::Pipes;

const CHUNK: usize = 8192;

#[cfg(unix)]
mod with_poll {
    use std::io;
    use std::os::fd::OwnedFd;
    use std::process::{ChildStderr, ChildStdout};
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::io::{Errno, read, retry_on_intr};

    /// A pipe is `None` once it is closed.
    pub struct Pipes([Option<OwnedFd>; 2]);

    impl Pipes {
        pub fn new(stdout: ChildStdout, stderr: ChildStderr) -> io::Result<Self> {
            Ok(Self([Some(stdout.into()), Some(stderr.into())]))
        }

        /// Adds to `outputs` what comes within `patience`. Returns whether both pipes are closed.
        pub fn read(&mut self, patience: Duration, outputs: [&mut Vec<u8>; 2]) -> io::Result<bool> {
            let mut open: Vec<PollFd> =
                self.0.iter().flatten().map(|it| PollFd::new(it, PollFlags::IN)).collect();
            if open.is_empty() {
                return Ok(true);
            }
            match poll(&mut open, Timespec::try_from(patience).ok().as_ref()) {
                Ok(_) | Err(Errno::INTR) => {}
                Err(error) => return Err(error.into()),
            }
            let ready: Vec<bool> = open.iter().map(|it| !it.revents().is_empty()).collect();
            let open = self.0.iter_mut().zip(outputs).filter(|(pipe, _)| pipe.is_some());
            for ((pipe, output), _) in open.zip(ready).filter(|&(_, is_ready)| is_ready) {
                let mut buffer = [0; super::CHUNK];
                match retry_on_intr(|| read(pipe.as_ref().expect("an open pipe"), &mut buffer))? {
                    0 => *pipe = None,
                    length => output.extend(&buffer[..length]),
                }
            }
            Ok(self.0.iter().all(Option::is_none))
        }
    }
}

#[cfg(not(unix))]
mod with_threads {
    use std::io::{self, ErrorKind, Read};
    use std::process::{ChildStderr, ChildStdout};
    use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
    use std::thread;
    use std::time::Duration;

    /// Some bytes, after the position of their pipe.
    type Chunk = (usize, Vec<u8>);

    pub struct Pipes(Receiver<Chunk>);

    impl Pipes {
        pub fn new(stdout: ChildStdout, stderr: ChildStderr) -> io::Result<Self> {
            let (sender, receiver) = mpsc::sync_channel(16);
            forward(stdout, 0, sender.clone())?;
            forward(stderr, 1, sender)?;
            Ok(Self(receiver))
        }

        pub fn read(&mut self, patience: Duration, outputs: [&mut Vec<u8>; 2]) -> io::Result<bool> {
            let chunk = self.0.recv_timeout(patience);
            if let Ok((position, bytes)) = &chunk {
                outputs[*position].extend(bytes);
            }
            Ok(chunk == Err(RecvTimeoutError::Disconnected))
        }
    }

    /// Nobody joins the thread, since a child of the command may keep the pipe open for ever.
    fn forward(
        mut pipe: impl Read + Send + 'static,
        position: usize,
        sender: SyncSender<Chunk>,
    ) -> io::Result<()> {
        let mut buffer = [0; super::CHUNK];
        let reader = move || {
            loop {
                match pipe.read(&mut buffer) {
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Ok(length @ 1..)
                        if sender.send((position, buffer[..length].into())).is_ok() => {}
                    _ => return,
                }
            }
        };
        thread::Builder::new().spawn(reader).map(drop)
    }
}
