//! The futures of a sample.

use std::path::Path;

use super::{Control, Sample};
use crate::error::Result;
use crate::files::export::Frame;
use crate::files::futures::{check_place, record, write};
use crate::fit::Estimate;
use crate::run::{FuturePoint, FutureRequest, FutureStart, MeasuredFutures};

/// One start, run many times with different noise: the isoconfigurational ensemble.
///
/// ```
/// use kascope::{Control, Model, Sample, Shape};
///
/// let control = Control::default();
/// let sample = Sample::new(Model::new(Shape::Cubic { side: 10, layers: 1 }, 0.78, 3)?, 1, 1, &control)?;
/// let futures = sample.futures(Some(&[10.0, 100.0]), 4096, None, &control)?;
/// assert!(futures.points()[1].predictability.is_some_and(|share| share > 0.3));
/// let chances = futures.propensities(1);
/// assert!(chances.iter().flatten().any(|chance| chance.value < 0.1));
/// assert!(chances.iter().flatten().any(|chance| chance.value > 0.9));
/// # Ok::<(), kascope::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Futures {
    pub(crate) measured: MeasuredFutures,
    is_on_own_graph: bool,
}

impl Sample {
    /// Runs so many futures of the sample as it is now, as `kascope futures` does. They are rounded up to whole
    /// batches of 512, and the sample stays as it is.
    ///
    /// The `times` rise, and count from now. With none, they are the measuring times 10^(k/10) until C has fallen
    /// to 1/e, up to t = 10⁶. If frozen particles or separate pieces of the graph prevent that fall, they end at t = 1000.
    ///
    /// The file `out` gets the start once for each time, with the propensities: as extended XYZ if its name ends in
    /// `.xyz`, and as VTK image data if it ends in `.vti`. A name that ends in `.csv` gives a table, which any graph
    /// can have. A file that kascope did not write is refused before the work.
    pub fn futures(
        &self,
        times: Option<&[f64]>,
        futures: u64,
        out: Option<&Path>,
        control: &Control,
    ) -> Result<Futures> {
        let request = FutureRequest::new(times, futures)?;
        let cancel = &control.cancel;
        let model = self.watched.model();
        out.map_or(Ok(()), |path| check_place(path, model, request.most_times()))?;
        let machine = request.machine(model, control.kernel(), control.threads)?;
        let start = FutureStart::of(&self.watched, cancel)?;
        for warning in machine.note_on_threads().into_iter().chain(start.warning()) {
            control.warn(&warning);
        }
        let measured = request.measure(start, &machine, cancel, &|share| control.show_progress(share))?;
        if let Some(path) = out {
            write(path, &measured, || Frame::of(&self.watched, self.elapsed, cancel), cancel)?;
        }
        Ok(Futures { measured, is_on_own_graph: self.graph().is_from_table() })
    }
}

impl Futures {
    /// One for each time.
    pub fn points(&self) -> &[FuturePoint] {
        &self.measured.points
    }

    /// For each site, the chance that the particle which starts there has hopped by the time of one point. A hole or a pinned particle has none.
    ///
    /// # Panics
    /// If there is no point with this index.
    pub fn propensities(&self, point: usize) -> Vec<Option<Estimate>> {
        self.measured.propensities(point).collect()
    }

    /// This sample's own t*, where its C = 1/e; none if C did not get there. The JSON then says why.
    pub fn t_star(&self) -> Option<Estimate> {
        self.measured.t_star()
    }

    /// What `kascope futures --json` prints.
    pub fn summary_json(&self) -> String {
        let record = record(&self.measured);
        if self.is_on_own_graph { record.replacing("graph", "own").json() } else { record.json() }
    }
}
