//! A list of sites to come back to.

/// A site is added conditionally with no branch, since the CPU would mispredict one in a random sample.
pub struct SiteList {
    sites: Vec<u32>,
    count: usize,
}

impl SiteList {
    pub fn new(most_sites: usize) -> Self {
        Self { sites: vec![0; most_sites + 1], count: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[cfg(any(feature = "gui", test))]
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<usize> {
        (index < self.count).then(|| self.sites[index] as usize)
    }

    #[inline(always)]
    pub fn push_if(&mut self, site: usize, is_wanted: bool) {
        self.sites[self.count] = site as u32;
        self.count += usize::from(is_wanted);
    }

    /// Takes out all sites, in the order in which they came.
    pub fn drain(&mut self) -> impl Iterator<Item = usize> {
        self.sites[..std::mem::take(&mut self.count)].iter().map(|&site| site as usize)
    }
}
