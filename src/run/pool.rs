//! The threads that share out a machine's work. In a browser there is only the calling one.

#[cfg(target_family = "wasm")]
pub use alone::Pool;
#[cfg(not(target_family = "wasm"))]
pub use threads::Pool;

#[cfg(not(target_family = "wasm"))]
mod threads {
    use rayon::{ThreadPool, ThreadPoolBuilder};

    use crate::error::{Error, Result};

    #[derive(Debug)]
    pub struct Pool(ThreadPool);

    impl Pool {
        pub fn new(threads: usize) -> Result<Self> {
            let pool = ThreadPoolBuilder::new().num_threads(threads).build();
            pool.map(Self).map_err(|cause| Error::failed(format!("cannot start {threads} threads: {cause}")))
        }

        pub fn threads(&self) -> usize {
            self.0.current_num_threads()
        }

        /// The work is given the index of its thread.
        pub fn on_every_thread<T: Send>(&self, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
            self.0.broadcast(|thread| work(thread.index()))
        }

        /// Does work whose parallel iterators are to use these threads.
        pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
            self.0.install(work)
        }
    }
}

#[cfg(target_family = "wasm")]
mod alone {
    use crate::error::Result;

    #[derive(Debug)]
    pub struct Pool;

    impl Pool {
        pub fn new(_threads: usize) -> Result<Self> {
            Ok(Self)
        }

        pub fn threads(&self) -> usize {
            1
        }

        pub fn on_every_thread<T>(&self, work: impl Fn(usize) -> T) -> Vec<T> {
            vec![work(0)]
        }

        pub fn install<T>(&self, work: impl FnOnce() -> T) -> T {
            work()
        }
    }
}
