// What happens in a scene, with nothing about how it looks. A frame is the population after one beat.
const GONE = -1
const TYPICAL_OF = 40

function scramble(bits) {
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d)
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b)
  return bits ^ (bits >>> 16)
}

// A draw belongs to one insect in one beat. So when a slider moves, only the insects that it affects change their fate.
const keyOf = (key, part) => scramble(key + scramble(part + 0x9e3779b9))
const chance = (key, part) => (keyOf(key, part) >>> 0) / 2 ** 32

function poisson(mean, key) {
  let count = 0
  for (let waited = -Math.log(1 - chance(key, 0)); waited < mean; ) waited -= Math.log(1 - chance(key, ++count))
  return count
}

function outcome(chances, draw) {
  for (const [state, share] of chances) if ((draw -= share) < 0) return state
}

function afterBeat(insects, beat, key, entered, newId) {
  const next = []
  const appear = (means, key, parent) => {
    for (const [state, mean] of means)
      for (let left = poisson(mean, keyOf(key, state)); left > 0; left--) {
        next.push({id: newId(), state, parent})
        entered[state]++
      }
  }
  for (const insect of insects) {
    const {id, state} = insect
    const moved = beat.moves[state] && outcome(beat.moves[state], chance(key, id))
    if (moved === undefined) next.push(insect)
    else if (moved !== GONE) next.push({id, state: moved}), entered[moved]++
    if (beat.offspring[state]) appear(beat.offspring[state], keyOf(key, id), id)
  }
  appear(beat.births, keyOf(key, -1))
  return next
}

// Return a side's frames, from the start. Each tally's reading is a count, and what that count is a share of.
function liveOut(script, sideNumber, seed) {
  const side = script.sides[sideNumber], key = keyOf(keyOf(0, seed), sideNumber)
  const none = () => script.states.map(() => 0)
  const weigh = (counts, weights) => counts.reduce((sum, count, state) => sum + count * weights[state], 0)
  let ids = 0, earlier = none(), entered = none()
  let insects = side.start.flatMap(([state, count]) => Array.from({length: count}, () => ({id: ids++, state})))
  const frame = (more) => {
    const counts = {now: none(), round: entered, ever: entered.map((count, state) => count + earlier[state])}
    for (const {state} of insects) counts.now[state]++
    const readings = script.tallies.map((it) => [weigh(counts[it.counts], it.weights), it.among ? weigh(counts[it.counts], it.among) : 1])
    return {insects, counts: counts.now, readings, ...more}
  }
  const frames = [frame({round: -1, beat: side.beats[side.rounds[0][0]]})]
  side.rounds.forEach((beats, round) => {
    earlier = earlier.map((count, state) => count + entered[state])
    entered = none()
    beats.forEach((number, position) => {
      const beat = side.beats[number]
      insects = afterBeat(insects, beat, keyOf(keyOf(key, round), position), entered, () => ids++)
      frames.push(frame({round, beat, endsRound: position === beats.length - 1}))
    })
  })
  return frames
}

const valueOf = ([count, among]) => (among ? count / among : null)

function typicalSeed(script) {
  const distance = (seed) => {
    let sum = 0
    script.sides.forEach(({expected}, side) =>
      liveOut(script, side, seed).at(-1).readings.forEach((reading, tally) => {
        const wanted = expected[tally].at(-1)
        if (wanted) sum += (valueOf(reading) / wanted - 1) ** 2
      }),
    )
    return sum
  }
  const distances = Array.from({length: TYPICAL_OF}, (_, more) => distance(script.seed + more))
  return script.seed + distances.indexOf(Math.min(...distances))
}

