//! What the user's system calls things.

use std::env;
use std::path::Path;
use std::sync::LazyLock;

/// Whether shortcuts are held with Cmd.
pub fn is_apple() -> bool {
    cfg!(target_vendor = "apple")
}

/// What a link begins with. The desktop does not know where the page is kept.
pub fn page_address() -> String {
    String::new()
}

/// What a command begins with. On Windows the program is seldom on the PATH, and is then named in full.
pub fn program() -> &'static str {
    static NAME: LazyLock<Option<String>> = LazyLock::new(|| {
        const FILE_NAME: &str = "kascope.exe";
        let own = env::current_exe().ok().filter(|_| cfg!(windows))?.with_file_name(FILE_NAME);
        let path = env::var_os("PATH").unwrap_or_default();
        let is_on_path = env::split_paths(&path).any(|folder| folder.join(FILE_NAME) == own);
        (own.is_file() && !is_on_path).then(|| called_from_powershell(&own))
    });
    NAME.as_deref().unwrap_or("kascope")
}

fn called_from_powershell(program: &Path) -> String {
    let mut quoted = String::new();
    for letter in program.to_string_lossy().chars() {
        // PowerShell ends a text at any of these, unless it is doubled.
        if "'‘’‚‛".contains(letter) {
            quoted.push(letter);
        }
        quoted.push(letter);
    }
    format!("& '{quoted}'")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_folders_name_stays_text_in_powershell() {
        let called = super::called_from_powershell(r"C:\Ann's $HOME; l’école\kascope.exe".as_ref());
        assert_eq!(called, r"& 'C:\Ann''s $HOME; l’’école\kascope.exe'");
    }
}
