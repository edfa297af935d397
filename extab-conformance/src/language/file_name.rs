//! The names that a program's file may have.

/// Both separators are refused everywhere, so that a test does the same on every system.
pub fn check(name: &str) -> Result<(), String> {
    let has_drive = cfg!(windows) && name.contains(':');
    if name.contains(['/', '\\', '\0']) || has_drive || ["", ".", ".."].contains(&name) {
        return Err(format!(
            "`file_name` is {name:?}, but it must be a file's name with no separator, such as \"Main.java\""
        ));
    }
    Ok(())
}
