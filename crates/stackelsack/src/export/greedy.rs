//! Builds the program: each item takes one of its choices or none, and each rival is packed or does not fit.

use dashu_ratio::RBig;

use super::choices::{self, Choice, Prices};
use super::program::{Domain, Float, Program, Sense, Term};
use super::units::Units;
use crate::game::Rules;
use crate::{Error, Game, Item, Model};

const MOST_PAIRS: usize = 2_000_000;

pub(super) struct Built {
    pub program: Program,
    pub units: Units,
    /// In whole units: by how much a rival that is skipped fails to fit, at least.
    pub margin: Float,
    pub capacity: Float,
    /// Whether any rival can be packed or skipped, so that the margin matters.
    pub has_rivals: bool,
    /// Whether some price stands for those just beside it.
    pub has_approached_price: bool,
}

pub(super) fn build(game: &Game, rules: &Rules, count: &crate::Number) -> Result<Built, Error> {
    let capacity = &game.capacity().0;
    // A rival without weight is always packed, one that is too heavy never, and neither takes any room.
    let mut numbered: Vec<_> = (1..)
        .zip(game.follower())
        .filter(|(_, rival)| !rival.weight.is_zero() && rival.weight.0 <= *capacity)
        .collect();
    if game.leader().count().saturating_mul(numbered.len()) > MOST_PAIRS {
        return Err(Error::Input(
            "the program would have more than 2,000,000 pairs of an item and a rival; export a smaller game"
                .into(),
        ));
    }
    numbered.sort_by_cached_key(|(_, rival)| (-(&rival.profit.0 / &rival.weight.0), -&rival.weight.0));
    let rivals: Vec<_> = numbered.iter().map(|(_, rival)| *rival).collect();
    let slot_names: Vec<_> = numbered.iter().map(|(number, _): &(usize, _)| format!("F{number}")).collect();

    let choices: Vec<_> = game
        .leader()
        .zip(game.menus(rules))
        .map(|(item, menu)| (item, choices::of(item, &menu, &rivals, capacity, rules)))
        .collect();
    let sales =
        || choices.iter().flat_map(|(item, choices)| choices.iter().map(|choice| (*item, &choice.prices)));
    let units = Units::new(capacity, &rivals, sales(), rules.model, count);
    let mut builder = Builder {
        program: Program::default(),
        model: rules.model,
        units: &units,
        loads: vec![Vec::new(); rivals.len() + 1],
    };
    for (number, (item, choices)) in (1..).zip(&choices) {
        builder.add_item(number, item, choices, &slot_names)?;
    }
    builder.add_rivals(&rivals, &slot_names, capacity)?;
    Ok(Built {
        program: builder.program,
        margin: units.weight(&units.margin)?,
        capacity: units.weight(capacity)?,
        has_rivals: !rivals.is_empty(),
        has_approached_price: sales().any(|(_, prices)| prices.is_approached),
        units,
    })
}

struct Builder<'a> {
    program: Program,
    model: Model,
    units: &'a Units,
    /// For each slot, the weight of the leader's items in it.
    loads: Vec<Vec<Term>>,
}

impl Builder<'_> {
    fn add_item(
        &mut self,
        number: usize,
        item: &Item,
        choices: &[Choice],
        slot_names: &[String],
    ) -> Result<(), Error> {
        let mut sales = Vec::with_capacity(choices.len());
        for in_slot in choices.chunk_by(|a, b| a.slot == b.slot) {
            for (position, choice) in (1..).zip(in_slot) {
                let slot = slot_names.get(choice.slot).map_or("last", String::as_str);
                let suffix = if in_slot.len() > 1 { format!("_{position}") } else { String::new() };
                sales.push(Float::ONE.times(self.add_choice(
                    &format!("L{number}_{slot}{suffix}"),
                    item,
                    choice,
                )?));
            }
        }
        // Even for one sale, since SCIP refuses a variable that is in no row.
        if !sales.is_empty() {
            self.program.add_row(format!("once_L{number}"), sales, Sense::AtMost, Float::ONE);
        }
        Ok(())
    }

    /// Returns the variable that says whether it is chosen.
    fn add_choice(&mut self, name: &str, item: &Item, choice: &Choice) -> Result<usize, Error> {
        let Prices { floor, cap, step, .. } = &choice.prices;
        let (weight, earns) = choice.prices.at_floor(item, self.model);
        let sell = self.add_load(format!("sell_{name}"), Domain::Binary, choice.slot, weight, &earns)?;
        if floor == cap {
            return Ok(sell);
        }
        let each = step.as_ref().unwrap_or(&self.units.of_weight);
        let most = Float::nearest(&((cap - floor) / each))?;
        let (kind, domain) =
            if step.is_some() { ("steps", Domain::WholeUpTo(most)) } else { ("raise", Domain::UpTo(most)) };
        let more = self.add_load(format!("{kind}_{name}"), domain, choice.slot, each, each)?;
        let terms = vec![Float::ONE.times(more), most.negated().times(sell)];
        self.program.add_row(format!("cap_{name}"), terms, Sense::AtMost, Float::ZERO);
        Ok(sell)
    }

    /// A variable, each unit of which weighs and earns so much.
    fn add_load(
        &mut self,
        name: String,
        domain: Domain,
        slot: usize,
        weight: &RBig,
        earns: &RBig,
    ) -> Result<usize, Error> {
        let variable = self.program.add_variable(name, domain, self.units.earnings(earns)?);
        self.loads[slot].push(self.units.weight(weight)?.times(variable));
        Ok(variable)
    }

    /// Follows the load of the knapsack from each rival's turn to the next, and to the end.
    fn add_rivals(&mut self, rivals: &[&Item], names: &[String], capacity: &RBig) -> Result<(), Error> {
        let (program, units) = (&mut self.program, self.units);
        let fits = Domain::UpTo(units.weight(capacity)?);
        let mut carried = Vec::new();
        for (slot, mut terms) in std::mem::take(&mut self.loads).into_iter().enumerate() {
            let name = names.get(slot).map_or("last", String::as_str);
            let load = program.add_variable(format!("load_{name}"), fits, Float::ZERO);
            terms.append(&mut carried);
            terms.push(Float::ONE.negated().times(load));
            program.add_row(format!("sum_{name}"), terms, Sense::Equal, Float::ZERO);
            let Some(rival) = rivals.get(slot) else { break };
            let pack = program.add_variable(format!("pack_{name}"), Domain::Binary, Float::ZERO);
            let too_full = units.weight(&(capacity - &rival.weight.0 + &units.margin))?;
            let terms = vec![Float::ONE.times(load), too_full.times(pack)];
            program.add_row(format!("skip_{name}"), terms, Sense::AtLeast, too_full);
            carried = vec![Float::ONE.times(load), units.weight(&rival.weight.0)?.times(pack)];
        }
        Ok(())
    }
}
