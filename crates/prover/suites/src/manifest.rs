//! From the user's TOML to a list of claims.

use crate::claim::{Claim, Policy, group};
use anyhow::{Result, ensure};
use mucert_claims::manifest::{Entry, Manifest};
use mucert_vocabulary::doubt::{Waiver, Waivers};
use std::num::NonZeroU64;

/// The claims, kind by kind in the manifest's order, in a group for each model, game or
/// specification. `given` and `max_states` apply to every claim.
pub(crate) fn read(
    manifest: &Manifest,
    mut given: Policy,
    max_states: Option<NonZeroU64>,
) -> Result<Vec<Vec<Claim>>> {
    let root = manifest.root(&["allow", "strict", "vacuity", "timeout", "max_states"])?;
    given.join(&policy(&root)?);
    let max_states = max_states.or(root.get("max_states")?);
    let mut claims = Vec::new();
    for kind in manifest.kinds.0 {
        let Some(table) = kind.profile().table else {
            continue;
        };
        let keys = [table.keys, &["allow", "strict", "timeout"]].concat();
        for entry in root.entries(table.name, &keys)? {
            let mut policy = policy(&entry)?;
            policy.join(&given);
            for mut listed in kind.list(&entry)? {
                listed.options.max_states = listed.options.max_states.or(max_states);
                let policy = policy.clone();
                claims.push(Claim { listed, policy });
            }
        }
    }
    let (path, tables) = (
        manifest.path.display(),
        manifest.list_tables("a ", "", "or"),
    );
    ensure!(!claims.is_empty(), "{path} has no claims: add {tables}");
    Ok(group(claims))
}

fn policy(entry: &Entry) -> Result<Policy> {
    let allowed: Vec<Waiver> = entry.get("allow")?.unwrap_or_default();
    Ok(Policy {
        waivers: Waivers::new(&allowed, entry.get("strict")?.unwrap_or(false)),
        vacuity: entry.get("vacuity")?.unwrap_or(false),
        timeout: entry.get("timeout")?,
    })
}
