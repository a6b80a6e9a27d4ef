//! Claims about who wins each vertex of a parity game. Their rules are in [`mucert_games`].

use super::{Claim, Kind, Rules};
use crate::arguments::{Arguments, usage};
use crate::{Certificate, Certified, Checker, Failure, Reason, Report};
use mucert_format::{Envelope, damaged};
use mucert_games::{Explicit, Parity, ParityGame, Regions, Solution, game_digest};
use mucert_inputs::{ErrorKind, Player, System};

/// With fewer vertices than this, starting a thread costs more than it saves.
const SMALL_GAME: usize = 10_000;

pub const RULES: Rules = Rules {
    usage: "  mucert-check CERT GAME [--min-parity]
  mucert-check --solution FILE GAME [--min-parity]",
    systems: 1,
    further_files: 0,
    read,
    check,
};

fn read(envelope: &Envelope) -> Result<Kind, Failure> {
    match (envelope.kind, envelope.formula, envelope.declarations) {
        (2, "", "") => Ok(Kind::Game(Parity::Max)),
        (_, "", "") => Ok(Kind::Game(Parity::Min)),
        _ => Err(damaged("a claim about a game has no property")),
    }
}

impl Checker {
    /// Checks a certificate's claim about a parity game.
    pub fn game(
        self,
        certificate: &Certificate,
        game: &ParityGame,
        parity: Parity,
    ) -> Result<Certified, Failure> {
        let Kind::Game(stated) = certificate.kind else {
            return Err(Reason::OtherModel.because(match certificate.kind {
                Kind::Synthesis => "the certificate is for a specification, not a game",
                _ => "the certificate is for a model, not a game",
            }));
        };
        if stated != parity {
            return Err(Reason::OtherParity.because(match stated {
                Parity::Min => {
                    "the certificate is for min-parity: add --min-parity if you mean that"
                }
                Parity::Max => "the certificate is for max-parity, not for --min-parity",
            }));
        }
        let explicit = Explicit(game, parity);
        let checker = self.one_thread(self.one_thread || game.vertex_count() < SMALL_GAME);
        let work = || {
            let winners = certificate.winners(game.vertex_count())?;
            let regions = Regions::decode(&explicit, winners, certificate.choices.clone())?;
            checker.regions(&explicit, regions)
        };
        checker.about(certificate, "game", || game_digest(game), work)
    }

    /// Checks any solver's solution of a parity game.
    pub fn solution(
        self,
        solution: &Solution,
        game: &ParityGame,
        parity: Parity,
    ) -> Result<Certified, Failure> {
        let regions = Regions::of_solution(game, solution)?;
        self.regions(&Explicit(game, parity), regions)
    }

    fn regions(self, game: &Explicit, regions: Regions) -> Result<Certified, Failure> {
        let check = |winner| regions.check(game, winner);
        let (even, odd) = self.both(|| check(Player::Even), || check(Player::Odd));
        even.and(odd)?;
        Ok(Certified {
            winners: regions.winners,
            holds: None,
            warnings: Vec::new(),
        })
    }
}

fn check(claim: &Claim, report: &mut Report) -> Result<Option<u8>, Failure> {
    let [System::Game(game)] = claim.systems else {
        return Ok(None);
    };
    let certified = Checker::new().game(claim.certificate, game, parity(claim.given))?;
    state(&certified, parity(claim.given), report).map(Some)
}

/// `--solution FILE GAME`.
pub fn solution(given: &Arguments, report: &mut Report) -> Result<u8, Failure> {
    let applies = given.has_only(&["--solution=", "--min-parity"]);
    let (Some(file), [game], true) = (given.path("--solution="), &given.files[..], applies) else {
        return Err(usage(crate::command::MISUSE).into());
    };
    let ((name, input), game) = (mucert_text::open(file)?, ParityGame::open(game)?);
    report.warn(game.warnings());
    let solution = Solution::read(&name, input).map_err(|error| match error.kind() {
        ErrorKind::Invalid => Failure::Rejected(Reason::Damaged, error.to_string()),
        _ => Failure::Input(error),
    })?;
    let certified = Checker::new().solution(&solution, &game, parity(given))?;
    state(&certified, parity(given), report)
}

fn parity(given: &Arguments) -> Parity {
    match given.has("--min-parity") {
        true => Parity::Min,
        false => Parity::Max,
    }
}

fn state(certified: &Certified, parity: Parity, report: &mut Report) -> Result<u8, Failure> {
    let winners = certified.winners().iter();
    let all = winners.len();
    let even = winners.filter(|&&winner| winner == Player::Even).count();
    let (odd, parity) = (all - even, format!("{parity:?}").to_lowercase());
    report.enforce()?;
    report.say(&format!("game: {all} vertices, {parity}-parity"))?;
    report.say(&format!("certified: even wins {even}, odd wins {odd}"))?;
    Ok(0)
}
