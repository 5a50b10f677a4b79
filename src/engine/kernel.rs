//! The choice of vector instructions, made at run time.

use super::bits::{Portable, Routine};
#[cfg(target_arch = "x86_64")]
use super::x86::Vectors;
use crate::error::{Error, Result};
use crate::formatting::{quoted, suggestion};

/// A kernel that this CPU can run. All give the same bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kernel {
    #[cfg(target_arch = "x86_64")]
    X86(Vectors),
    Portable,
}

impl Kernel {
    /// Fastest first.
    pub fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let vectors = [Vectors::avx512(), Vectors::avx2()].into_iter().flatten().map(Self::X86);
        #[cfg(not(target_arch = "x86_64"))]
        let vectors = std::iter::empty();
        vectors.chain([Self::Portable]).collect()
    }

    pub fn best() -> Self {
        Self::available()[0]
    }

    pub fn named(name: &str) -> Result<Self> {
        const NAMES: [&str; 4] = ["auto", "avx512", "avx2", "portable"];
        let name = name.to_lowercase();
        if !NAMES.contains(&name.as_str()) {
            return Err(Error::input(format!("kernel {} is unknown; {}", quoted(&name), suggestion(&name, &NAMES))));
        }
        let found = Self::available().into_iter().find(|kernel| name == "auto" || name == kernel.name());
        found.ok_or_else(|| {
            Error::input(format!("this CPU cannot run kernel {name}; its fastest is {}", Self::best().name()))
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::X86(vectors) => vectors.name(),
            Self::Portable => "portable",
        }
    }

    pub fn run<R: Routine>(self, routine: R) -> R::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::X86(vectors) => vectors.run(routine),
            Self::Portable => routine.run::<Portable>(),
        }
    }
}
