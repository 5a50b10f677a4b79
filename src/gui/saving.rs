//! Writing what the window shows, rendered afresh from the data.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::drawing::{Look, sheet};
use crate::error::{Cancel, Error, Result};
use crate::figure::{Figure, Ink};
use crate::files::results::{curve_rows, write_csv};
use crate::files::{export, replace, replace_with, run_file};
use crate::live::{Player, Snapshot};
use crate::run::{Curves, Settings};

pub enum Saving {
    Picture(Arc<Snapshot>, Look),
    Figure(Figure, &'static Ink),
    Curves(Curves),
    /// The snapshot's sample at each of these times.
    Animation(Arc<Snapshot>, Look, Vec<f64>),
    Sample(Arc<Snapshot>, Vec<f64>),
    RunFile(Settings),
}

impl Saving {
    /// Every file that [`Self::write`] would write. The first is the one to open.
    pub fn targets(&self, path: &Path) -> Vec<PathBuf> {
        if let Self::Sample(snapshot, times) = self
            && let Ok(format) = export::Format::of(path, &snapshot.model)
        {
            return export::targets(path, format, times.len());
        }
        vec![path.into()]
    }

    /// The file's ending chooses the format. `width` is in pixels, where there are any.
    pub fn write(&self, path: &Path, width: u32, cancel: &Cancel) -> Result<()> {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let image = |svg: String| match ending.as_str() {
            "png" => replace(
                path,
                sheet::pixels(&svg, width)?.encode_png().map_err(|cause| Error::io("write", path, cause))?,
            ),
            _ => replace(path, svg),
        };
        match (self, ending.as_str()) {
            (Self::Picture(snapshot, look), "svg" | "png") => image(sheet::svg(snapshot, look)?),
            (Self::Figure(figure, ink), "svg" | "png") => image(figure.svg(ink)),
            (Self::Figure(figure, _), "csv") => write_csv(path, &figure.rows()),
            (Self::Curves(curves), "csv") => write_csv(path, &curve_rows(curves)),
            (Self::Animation(snapshot, look, times), "gif") => {
                let outcome = replace_with(path, |file| animate(file, snapshot, look, times, width, cancel));
                outcome.map_err(|error| cancel.check().err().unwrap_or(error))
            }
            (Self::Sample(snapshot, times), _) => {
                export::write(path, &mut snapshot.scene.start(&snapshot.graph, cancel)?, times, cancel)
            }
            (Self::RunFile(settings), "toml") => replace(path, run_file::text(settings)),
            _ => {
                let endings = match self {
                    Self::Picture(..) => ".svg or .png",
                    Self::Figure(..) => ".svg, .png or .csv",
                    Self::Curves(_) => ".csv",
                    Self::Animation(..) => ".gif",
                    Self::Sample(..) | Self::RunFile(_) => ".toml",
                };
                Err(Error::input(format!("{} names no format for this; end it in {endings}", path.display())))
            }
        }
    }
}

fn animate(
    file: &mut dyn io::Write,
    snapshot: &Snapshot,
    look: &Look,
    times: &[f64],
    width: u32,
    cancel: &Cancel,
) -> io::Result<()> {
    let mut player = Player::new(snapshot.scene.clone(), &snapshot.graph, cancel).map_err(io::Error::other)?;
    let mut frame_at = |time: f64| {
        while !player.go_to(time, Instant::now() + Duration::from_millis(20), cancel)? {
            cancel.check()?;
        }
        cancel.check()?;
        let pixels = sheet::pixels(&sheet::svg(&player.snapshot(0, snapshot.details, cancel)?, look)?, width)?;
        let frame = gif::Frame::from_rgba_speed(pixels.width() as u16, pixels.height() as u16, &mut pixels.take(), 20);
        Ok::<_, Error>(gif::Frame { delay: 12, ..frame })
    };
    let mut frames = times.iter().map(|&time| frame_at(time).map_err(io::Error::other)).peekable();
    let (width, height) =
        frames.peek().and_then(|first| first.as_ref().ok()).map_or((1, 1), |first| (first.width, first.height));
    let mut encoder = gif::Encoder::new(file, width, height, &[]).map_err(io::Error::other)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
    frames.try_for_each(|frame| encoder.write_frame(&frame?).map_err(io::Error::other))?;
    encoder.into_inner().map(drop).map_err(io::Error::other)
}
