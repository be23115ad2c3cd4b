//! Which form a search is asked about (Wentges 1997; Ben-Ameur and Neto 2007).
//!
//! The basis's form jumps about from pivot to pivot, and the points beyond it are mostly far from the facet. So the
//! search gets a mix of that form and the best valid one so far. What breaks the mix breaks the basis's form too,
//! and a mix that nothing breaks is a better valid one.

/// The valid form's share in the first mix for a basis.
const SHARE: f64 = 0.9;
/// After each mix that is valid, the share falls by this much.
const STEP: f64 = 0.3;
/// Two forms whose values on the target are this near have nothing more to gain from mixing.
const CLOSED_GAP: f64 = 1e-9;

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// Forms are scaled to be 1 on the centre. The lower one is on the target, the better.
pub(super) struct Smoothing {
    centre: Vec<f64>,
    target: Vec<f64>,
    valid: Vec<f64>,
}

impl Smoothing {
    /// It starts from `1 >= 0`.
    pub(super) fn new(centre: Vec<f64>, target: Vec<f64>) -> Self {
        let last = centre.len() - 1;
        let mut valid = vec![0.0; last + 1];
        valid[last] = 1.0 / centre[last];
        Self { centre, target, valid }
    }

    /// The valid form's shares in the mixes to try in turn for a basis's `form`.
    pub(super) fn shares(&self, form: &[f64]) -> impl Iterator<Item = f64> + use<> {
        let gap = dot(&self.valid, &self.target) - self.value(form);
        let first = (gap > CLOSED_GAP).then_some(SHARE);
        std::iter::successors(first, |share| Some(share - STEP).filter(|&less| less > STEP / 2.0))
    }

    fn value(&self, form: &[f64]) -> f64 {
        dot(form, &self.target) / dot(form, &self.centre)
    }

    pub(super) fn mix(&self, form: &[f64], share: f64) -> Vec<f64> {
        let factor = (1.0 - share) / dot(form, &self.centre);
        self.valid.iter().zip(form).map(|(x, y)| share * x + factor * y).collect()
    }

    /// Takes note of a search for `form`, and the `farthest` point beyond it if there is one.
    pub(super) fn learn(&mut self, mut form: Vec<f64>, farthest: Option<&[f64]>) {
        let last = form.len() - 1;
        match farthest {
            Some(ray) if ray[last] == 0.0 => return,
            Some(point) => form[last] -= dot(&form, point) / point[last],
            None => {}
        }
        if self.value(&form) < self.value(&self.valid) {
            let factor = 1.0 / dot(&form, &self.centre);
            self.valid = form.into_iter().map(|x| x * factor).collect();
        }
    }
}
