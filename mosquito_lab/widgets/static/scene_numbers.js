// A scene in figures and words: the tallies under each picture, and the table that tells the whole run.
// `sight` says what may be told: the frame `at`, whether the model's values are `open`, and a `secret` tally.
function makeNumbers({say, figure}, script, runs) {
  const ends = runs.map((frames) => frames.filter((it) => it.endsRound))
  const roundsDone = (at) => runs[0][at].round + (runs[0][at].endsRound || !at ? 1 : 0)
  const counted = (side, tally, round) => valueOf(ends[side][round].readings[tally])
  const rounded = (value) => figure(+value.toFixed(value >= 9.95 ? 0 : value >= 0.095 ? 1 : 2))
  const written = (value, tally) =>
    value === null ? "–" : script.tallies[tally].among ? say("{share}%", {share: rounded(100 * value)}) : rounded(value)
  const reading = (side, tally, {at, secret}) => (tally === secret ? "?" : written(valueOf(runs[side][at].readings[tally]), tally))
  const named = (side, text) => (script.sides[side].label ? say("{side}: {tally}", {side: script.sides[side].label, tally: text}) : text)
  const tops = script.tallies.map((_, tally) =>
    Math.max(1e-9, ...script.sides.flatMap(({expected}, side) => expected[tally].flatMap((it, round) => [it, counted(side, tally, round)]))),
  )

  // A column for each round so far, and a dash at the model's value. Both sides have the same scale.
  function history(side, tally, {at, open, secret}) {
    const step = 100 / script.rounds.length, level = (value) => 27 - (25 * value) / tops[tally]
    let columns = "", dashes = "", floor = ""
    script.rounds.forEach((_, round) => {
      const left = step * (round + 0.14), width = step * 0.72, expected = script.sides[side].expected[tally][round]
      floor += `M${left} 28h${width}`
      if (round >= roundsDone(at) || tally === secret) return
      columns += `M${left} 27V${level(counted(side, tally, round))}h${width}V27z`
      if (open && expected !== null) dashes += `M${step * round} ${level(expected)}h${step}`
    })
    const paths = [floor, columns, dashes].map((path) => `<path d="${path}"/>`).join("")
    return make("span", {innerHTML: `<svg viewBox="0 0 100 29" preserveAspectRatio="none" aria-hidden="true">${paths}</svg>`})
  }

  function tallies(side, sight) {
    const {round, endsRound} = runs[side][sight.at]
    return script.tallies.map(({label}, tally) => {
      const expected = script.sides[side].expected[tally][round] ?? null
      const value = endsRound ? written(expected, tally) : `→ ${written(expected, tally)}` // the round has not ended yet
      const model = say("Model: {value}", {value: sight.open ? value : "?"})
      return make("li", {},
        make("span", {}, label),
        make("strong", {}, reading(side, tally, sight)),
        make("span", {className: endsRound ? "ml-scene-model ml-scene-due" : "ml-scene-model"}, sight.open && expected === null ? "" : model),
        history(side, tally, sight),
      )
    })
  }

  function picture(side, {at, secret}) {
    const counts = new Map()
    script.states.forEach(({look, place}, state) => {
      const {label} = script.looks[look], count = runs[side][at].counts[state]
      if (label && count && !(secret !== null && script.bet.hides.includes(place))) counts.set(label, count + (counts.get(label) ?? 0))
    })
    return [named(side, script.title), ...[...counts].map(([name, value]) => say("{name}: {value}.", {name, value}))].join(" ")
  }

  const summary = (sight) =>
    runs.flatMap((_, side) => script.tallies.map(({label}, tally) => say("{name}: {value}.", {name: named(side, label), value: reading(side, tally, sight)}))).join(" ")

  function tableOf(headings, rows) {
    const row = ([first, ...cells]) => make("tr", {}, make("th", {scope: "row"}, first), ...cells.map((it) => make("td", {}, it)))
    const head = make("tr", {}, ...[say("Time or step"), ...headings].map((it) => make("th", {scope: "col"}, it)))
    const table = make("table", {}, make("thead", {}, head), make("tbody", {}, ...rows.map(row)))
    return make("div", {className: "ml-scroll", tabIndex: 0}, table)
  }

  function table({at, open, secret}) {
    const columns = runs.flatMap((_, side) => script.tallies.map((_, tally) => [side, tally])).filter(([, tally]) => tally !== secret)
    const cell = (side, tally, round) => {
      const value = written(counted(side, tally, round), tally), expected = script.sides[side].expected[tally][round]
      return open && expected !== null ? say("{value} (model: {model})", {value, model: written(expected, tally)}) : value
    }
    return tableOf(
      columns.map(([side, tally]) => named(side, script.tallies[tally].label)),
      script.rounds.slice(0, roundsDone(at)).map((name, round) => [name, ...columns.map((it) => cell(...it, round))]),
    )
  }

  // `bets` holds 1 for up and -1 for down, by round. They are about the first side.
  function score(bets) {
    const words = {1: say("Up"), "-1": say("Down")}, {truth} = script.bet
    const change = (round) => Math.sign(counted(0, truth, round) - counted(0, truth, round - 1))
    const made = [...bets], right = made.filter(([round, bet]) => bet === change(round)).length
    const shown = [...script.tallies.keys()].filter((it) => it !== truth).slice(0, 1).concat(truth) // the clue, then the truth
    const rows = made.map(([round, bet]) => [
      script.rounds[round],
      ...shown.map((it) => `${written(counted(0, it, round - 1), it)} → ${written(counted(0, it, round), it)}`),
      `${words[bet]} ${bet === change(round) ? "✓" : "✗"}`,
    ])
    return {
      sentence: say("Your right answers: {right} of {all}.", {right, all: made.length}),
      table: tableOf([...shown.map((it) => script.tallies[it].label), say("Your answer")], rows),
    }
  }

  return {tallies, picture, summary, table, score}
}

