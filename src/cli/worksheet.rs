//! The `worksheet` command.

use clap::Args;

use crate::error::{Error, Result};

#[derive(Args)]
pub struct WorksheetArgs {
    /// The number of a built-in lesson, or the file of your own lesson
    pub lesson: std::path::PathBuf,
    /// Print the answers, in place of the lines to write on
    #[arg(long)]
    pub answers: bool,
    /// Print a web page, in place of plain text
    #[arg(long)]
    pub html: bool,
}

#[cfg(feature = "gui")]
pub fn print(args: &WorksheetArgs) -> Result<()> {
    use crate::error::Cancel;
    use crate::files::sample::Hints;
    use crate::gui::state::lesson::Lesson;
    use crate::gui::state::worksheet::Worksheet;
    use crate::gui::{self, Opened};

    let name = args.lesson.to_string_lossy();
    let (lesson, opening) = if let Ok(number) = name.parse::<usize>() {
        let built_in = Lesson::built_in()?;
        let unknown = || Error::input(format!("lesson {number} is not between 1 and {}", built_in.len()));
        let lesson = built_in.get(number.wrapping_sub(1)).ok_or_else(unknown)?;
        (lesson.clone(), format!("Open kascope, and choose lesson {number} in the Lessons menu."))
    } else if let Opened::Lesson(lesson) = gui::read(&args.lesson, Hints::default(), &Cancel::default())? {
        let file = args.lesson.file_name().unwrap_or_default().to_string_lossy();
        (lesson, format!("Open the file {file} in kascope, from the Lessons menu."))
    } else {
        return Err(Error::input(format!("{name} is not a lesson, which has a title and at least one [[step]]")));
    };
    let sheet = Worksheet::new(&lesson, &opening, args.answers);
    super::terminal::print(&if args.html { sheet.html() } else { sheet.plain_text() })
}

#[cfg(not(feature = "gui"))]
pub fn print(_: &WorksheetArgs) -> Result<()> {
    Err(Error::failed("this build has no window, and so no lessons; install kascope with its default features"))
}
