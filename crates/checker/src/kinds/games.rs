//! Claims about who wins each vertex of a parity game. Their rules are in [`mucert_games`].

use super::{Claim, Kind, Rules};
use crate::Reason::{Damaged, OtherParity};
use crate::arguments::{Arguments, usage};
use crate::{Certificate, Certified, Checker, Failure, Report};
use mucert_format::{Envelope, damaged};
use mucert_games::{Parity, ParityGame, Regions, Solution, game_digest};
use mucert_inputs::{ErrorKind, Player, System};

/// With fewer vertices than this, starting a thread costs more than it saves.
const SMALL_GAME: usize = 10_000;

pub const RULES: Rules = Rules {
    usage: "  mucert-check CERT GAME [--min-parity]
  mucert-check --solution FILE GAME [--min-parity]",
    about: "a game",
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
        if certificate.kind != Kind::Game(parity) {
            return Err(other_claim(certificate));
        }
        let checker = self.one_thread(self.one_thread || game.vertex_count() < SMALL_GAME);
        let work = || checker.regions(game, parity, Regions::decode(game, certificate)?);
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
        self.regions(game, parity, regions)
    }

    fn regions(
        self,
        game: &ParityGame,
        parity: Parity,
        regions: Regions,
    ) -> Result<Certified, Failure> {
        let check = |winner| regions.check(game, parity, winner);
        let (even, odd) = self.both(|| check(Player::Even), || check(Player::Odd));
        even.and(odd)?;
        Ok(Certified {
            winners: regions.winners,
            holds: None,
            warnings: Vec::new(),
        })
    }
}

fn other_claim(certificate: &Certificate) -> Failure {
    let other = match certificate.kind {
        Kind::Game(Parity::Min) => "min-parity: add --min-parity if you mean that",
        Kind::Game(Parity::Max) => "max-parity, not for --min-parity",
        _ => return certificate.is_not_for("a game"),
    };
    OtherParity.because(format!("the certificate is for {other}"))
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
        ErrorKind::Invalid => Failure::Rejected(Damaged, error.to_string()),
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
