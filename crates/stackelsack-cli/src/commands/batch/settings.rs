//! The options of a run, as its rows record them and `--resume` compares them.

use stackelsack::{Number, Options, ReadOptions, Ties};

use super::row;
use super::shard::Shard;

/// These change how far a search gets, but not the game, so a batch may go on with others.
const LIMITS: [&str; 3] = ["memory-limit=", "time-limit=", "gap="];

/// Every option that can change a row, in one spelling. What it says for given options must never change:
/// leave out a new option at its default.
pub fn spell(options: &Options, reading: &ReadOptions, shard: Option<Shard>) -> String {
    let Options { model, follower, algorithm, tolerance, memory_limit, .. } = options;
    let mut columns: Vec<_> =
        reading.columns.iter().map(|(column, heading)| format!("{column}={heading}")).collect();
    columns.sort();
    let always = format!(
        "model={model} follower={follower} algorithm={algorithm} tolerance={tolerance} memory-limit={memory_limit}"
    );
    let given = [
        options.no_subsidy.then(|| "no-subsidy".into()),
        options.step.as_ref().map(|step| format!("step={step}")),
        (options.ending != Number::ZERO).then(|| format!("ending={}", options.ending)),
        (options.ties != Ties::default()).then(|| format!("ties={}", options.ties)),
        (!options.more_endings.is_empty())
            .then(|| Vec::from_iter(options.more_endings.iter().map(|it| format!("ending={it}"))).join(" ")),
        (options.min_rate != Number::ZERO).then(|| format!("min-rate={}", options.min_rate)),
        options.offer_all.then(|| "offer-all".into()),
        options.within.as_ref().map(|share| format!("within={share}")),
        options.max_changes.map(|most| format!("max-changes={most}")),
        (!reading.tables.is_empty()).then(|| {
            Vec::from_iter(reading.tables.iter().map(|it| format!("table={}", it.display()))).join(" ")
        }),
        options.time_limit.map(|limit| format!("time-limit={}", limit.as_secs_f64())),
        options.gap.as_ref().map(|gap| format!("gap={gap}")),
        reading.capacity.as_ref().map(|capacity| format!("capacity={capacity}")),
        reading.leader.as_ref().map(|leader| format!("leader={leader}")),
        reading.sheet.as_ref().map(|sheet| format!("sheet={sheet}")),
        reading.decimal.map(|mark| format!("decimal={mark}")),
        reading.encoding.as_ref().map(|encoding| format!("encoding={encoding}")),
        reading.layout.map(|layout| format!("layout={layout}")),
        reading.instance.as_ref().map(|instance| format!("instance={instance}")),
        shard.map(|shard| format!("shard={shard}")),
    ];
    let columns = columns.iter().map(|column| format!("column:{column}"));
    let all: Vec<_> = [always].into_iter().chain(given.into_iter().flatten()).chain(columns).collect();
    row::one_line(all.join(" ").as_bytes())
}

fn without_limits(settings: &str) -> impl Iterator<Item = &str> {
    settings.split(' ').filter(|option| !LIMITS.iter().any(|limit| option.starts_with(limit)))
}

/// How the saved options differ from this run's, limits aside.
pub fn difference(saved: &str, present: &str) -> Option<String> {
    let only_in = |these, those| {
        let own: Vec<_> = without_limits(these)
            .filter(|option| without_limits(those).all(|other| other != *option))
            .collect();
        if own.is_empty() { "the default".into() } else { own.join(" ") }
    };
    without_limits(saved)
        .ne(without_limits(present))
        .then(|| format!("{}, where this run has {}", only_in(saved, present), only_in(present, saved)))
}
