//! Numbers that steer algorithms. They are constants in a release; unit tests vary them per
//! grammar, to reach the paths that ordinary input seldom takes.

use super::Store;

/// The thresholds of one algorithm, which declares them beside its code.
pub(crate) trait Thresholds: Copy + Send + 'static {
    const RELEASE: Self;
}

impl Store {
    #[inline(always)]
    pub fn thresholds<T: Thresholds>(&self) -> T {
        #[cfg(test)]
        if let Some(set) = self.thresholds.iter().find_map(|set| set.downcast_ref()) {
            return *set;
        }
        T::RELEASE
    }

    #[cfg(test)]
    pub fn set_thresholds<T: Thresholds>(&mut self, thresholds: T) {
        self.thresholds.retain(|set| !set.is::<T>());
        self.thresholds.push(Box::new(thresholds));
    }
}
