//! The count of a campaign's claims, true and false.

use std::collections::BTreeMap;

use fastrand::Rng;

/// The failures of each claim that are printed in full.
const SHOWN: usize = 3;

#[derive(Default)]
struct Count {
    confirmed: usize,
    failures: Vec<String>,
}

pub struct Tally {
    title: &'static str,
    cases: usize,
    counts: BTreeMap<&'static str, Count>,
}

impl Tally {
    /// Tries `cases` problems, times `CAMPAIGN_SCALE`.
    pub fn of(title: &'static str, cases: usize, case: impl Fn(&mut Rng, &mut Self)) -> Self {
        let scale = std::env::var("CAMPAIGN_SCALE").map_or(1, |scale| scale.parse().unwrap());
        let mut tally = Self {
            title,
            cases: cases * scale,
            counts: BTreeMap::new(),
        };
        let mut rng = Rng::with_seed(title.bytes().map(u64::from).sum());
        for _ in 0..tally.cases {
            case(&mut rng.fork(), &mut tally);
        }
        tally
    }

    pub fn record(&mut self, claim: &'static str, is_true: bool, account: &str) {
        let count = self.counts.entry(claim).or_default();
        if is_true {
            count.confirmed += 1;
        } else {
            count.failures.push(account.to_owned());
        }
    }

    /// No claim may be false. Since silence would pass that, each claim of `floors` must also have
    /// been made truly so many times per hundred cases.
    #[track_caller]
    pub fn conclude(self, floors: &[(&str, usize)]) {
        let mut summary = format!("{}: {} cases", self.title, self.cases);
        let mut faults = Vec::new();
        for (claim, count) in &self.counts {
            let (confirmed, failed) = (count.confirmed, count.failures.len());
            summary += &format!("\n  {claim}: {confirmed} true, {failed} false");
            for account in count.failures.iter().take(SHOWN) {
                faults.push(format!("Not {claim}:\n{account}"));
            }
        }
        for &(claim, percent) in floors {
            let confirmed = self.counts.get(claim).map_or(0, |count| count.confirmed);
            if 100 * confirmed < percent * self.cases {
                faults.push(format!("Too seldom {claim}: under {percent} in 100 cases."));
            }
        }
        println!("{summary}");
        assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    }
}
