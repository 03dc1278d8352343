// One side's picture: a backdrop that stands still, under a canvas on which ready-made sprites move.
const WIDTH = 400, HEIGHT = 260
const SPRITE = 28 // the side of a sprite's square, in the picture's units
const ROOMY = 22, SMALLEST = 0.62 // more living insects than this are drawn smaller, down to this size
const MOST_IN_A_PLACE = 120 // more would only hide each other, and slow a phone
const WINGS_UP = 0, WINGS_DOWN = 1, AT_REST = 2

function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag)
  for (const [name, value] of Object.entries(properties))
    name in element && name !== "role" ? (element[name] = value) : element.setAttribute(name, value)
  element.append(...children)
  return element
}

const clamp = (value, low = 0, high = 1) => Math.min(Math.max(value, low), high)
const mix = (from, to, part) => from + (to - from) * part
const addressOf = (svg) => `data:image/svg+xml,${encodeURIComponent(svg)}`

// Copying pixels is several times faster than turning or scaling them. So each look is drawn once for each pose, size
// and angle that it is seen in, and then only copied. Sizes and angles go in steps, to keep these sprites few.
const SIZE_STEPS = 12, ANGLE_STEP = Math.PI / 10
const wardrobes = new Map()
function spritesOf(svg, side) {
  const load = (resolve) => {
    const image = make("img", {src: addressOf(svg.replace("<svg", `<svg width="${3 * side}" height="${side}"`))})
    const sheet = make("canvas", {width: 3 * side, height: side}), made = new Map()
    const draw = (pose, facing, angle, size) => {
      const width = Math.ceil(side * size), sprite = make("canvas", {width, height: width}), pen = sprite.getContext("2d")
      pen.translate(width / 2, width / 2)
      pen.scale(facing, 1)
      pen.rotate(angle)
      pen.drawImage(sheet, pose * side, 0, side, side, -width / 2, -width / 2, width, width)
      return sprite
    }
    image.onload = () => {
      sheet.getContext("2d").drawImage(image, 0, 0)
      resolve((pose, facing, angle, size) => {
        const turns = Math.round((angle % (2 * Math.PI)) / ANGLE_STEP), steps = Math.round(size * SIZE_STEPS)
        const key = facing * (1 + pose + 4 * steps + 400 * (turns + 100))
        if (!made.has(key)) made.set(key, draw(pose, facing, turns * ANGLE_STEP, steps / SIZE_STEPS))
        return made.get(key)
      })
    }
  }
  if (!wardrobes.has(side + svg)) wardrobes.set(side + svg, new Promise(load))
  return wardrobes.get(side + svg)
}

// Steps of these irrational sizes spread the first few seats as evenly as the first hundred.
function seatIn({x, y, width, height, kind}, seat, crowd, cameFrom) {
  const across = (0.5 + seat * 0.7548777) % 1, down = (0.5 + seat * 0.5698403) % 1
  if (kind === "floor") {
    const under = cameFrom ? cameFrom.x + 50 * (across - 0.5) : -1
    return {x: under > x && under < x + width ? under : x + width * across, y: y + height * down}
  }
  if (kind === "rows") {
    const columns = Math.ceil(Math.sqrt((crowd * width) / height / 1.3)), rows = Math.ceil(crowd / columns)
    return {x: x + (width * ((seat % columns) + 0.5)) / columns, y: y + (height * (Math.floor(seat / columns) + 0.5)) / rows}
  }
  const reach = Math.sqrt(kind === "around" ? mix(0.4, 1, down) : down) / 2, angle = 2 * Math.PI * across
  return {x: x + width * (0.5 + reach * Math.cos(angle)), y: y + height * (0.5 + reach * Math.sin(angle))}
}

// Return, for each frame, where each insect is. She keeps her seat for as long as she stays in a place.
function seatAll(script, frames) {
  const crowdIn = (place, {counts}) => counts.reduce((sum, count, state) => sum + count * (script.states[state].place === place), 0)
  const crowds = script.places.map((_, place) => Math.max(...frames.map((frame) => crowdIn(place, frame))))
  let before = new Map()
  const seatings = frames.map(({insects}) => {
    const now = new Map(), taken = script.places.map(() => new Set()), free = script.places.map(() => 0)
    for (const {id, state} of insects) {
      const old = before.get(id), {place, look} = script.states[state]
      if (old?.place === place) now.set(id, old.look === look ? old : {...old, look}), taken[place].add(old.seat)
    }
    for (const {id, state, parent} of insects) {
      if (now.has(id)) continue
      const old = before.get(id), {place, look} = script.states[state]
      while (taken[place].has(free[place])) free[place]++
      if (free[place] >= MOST_IN_A_PLACE) continue
      const seat = free[place]++, area = script.places[place]
      const spot = seatIn(area, seat, Math.min(crowds[place], MOST_IN_A_PLACE), old)
      const rightwards = area.kind === "rows" || (area.kind === "around" ? spot.x < area.x + area.width / 2 : chance(id, 1) < 0.6)
      now.set(id, {...spot, place, look, seat, parent, facing: rightwards ? 1 : -1, own: chance(id, 2)})
    }
    return (before = now)
  })
  return {seatings, crowded: Math.max(...crowds) > MOST_IN_A_PLACE}
}

// Return the size of the insects in each frame. It is the same on both sides, so that they can be compared by eye.
function sizesOf(script, runs) {
  const living = ({counts}) => counts.reduce((sum, count, state) => sum + count * !script.looks[script.states[state].look].dead, 0)
  return runs[0].map((_, at) => clamp(Math.sqrt(ROOMY / Math.max(...runs.map((frames) => living(frames[at])))), SMALLEST))
}

// `sharpness` returns the most pixels to draw across each one of the page.
function makePicture(repaint, sharpness) {
  const backdrop = make("div", {"aria-hidden": "true"}), canvas = make("canvas", {role: "img"})
  const element = make("div", {className: "ml-scene-picture"}, backdrop, canvas)
  const pen = canvas.getContext("2d"), prefix = `ml${Math.random().toString(36).slice(2)}-`
  let script, frames, seatings, sizes, livingSize, deadSize, drawn, sprites = null, hidden = [], loads = 0

  async function fit() {
    const width = Math.round(element.clientWidth * Math.min(devicePixelRatio, sharpness())), load = ++loads
    if (!width) return
    const loaded = await Promise.all(script.looks.map((it) => spritesOf(it.sheet, Math.ceil((SPRITE * it.size * width) / WIDTH))))
    if (load !== loads) return
    if (canvas.width !== width) Object.assign(canvas, {width, height: Math.round((width * HEIGHT) / WIDTH)})
    sprites = loaded
    element.dataset.drawn = ""
    repaint()
  }

  function stamp(look, pose, x, y, facing, turn, alpha, swell = 1) {
    if (alpha <= 0) return
    const scale = canvas.width / WIDTH
    const sprite = sprites[look](pose, facing, turn, swell * (script.looks[look].dead ? deadSize : livingSize))
    pen.globalAlpha = alpha
    pen.drawImage(sprite, Math.round(x * scale - sprite.width / 2), Math.round(y * scale - sprite.width / 2))
  }

  // A ring that spreads draws the eye to an insect at the moment that she changes.
  function ripple(x, y, part) {
    const scale = canvas.width / WIDTH
    Object.assign(pen, {globalAlpha: 0.8 * (1 - part), strokeStyle: "#fff6d8", lineWidth: scale})
    pen.beginPath()
    pen.arc(x * scale, y * scale, (4 + 9 * part) * scale, 0, 2 * Math.PI)
    pen.stroke()
  }

  const hovers = (spot) => ["fly", "around"].includes(script.places[spot.place].kind) && !script.looks[spot.look].dead
  const seen = (spot) => (spot && !hidden.includes(spot.place) ? 1 : 0)

  // Draw one insect on her way between two seats. Each sets off at her own moment, so that they stream.
  function drawInsect(from, to, progress, clock, alphaFrom, alphaTo) {
    const {own} = to, part = clamp((progress - 0.42 * own) / 0.55), eased = part * part * (3 - 2 * part)
    const alpha = mix(alphaFrom, alphaTo, eased), restless = mix(hovers(from), hovers(to), eased)
    const phase = clock * (2.2 + 1.6 * own) + 60 * own, flap = Math.floor(clock * 22 + 9 * own) % 2 ? WINGS_UP : WINGS_DOWN
    const swayX = 3 * restless * Math.sin(phase), swayY = 2.4 * restless * Math.sin(1.7 * phase)
    const still = (spot, look, alpha, swell) => {
      const tilt = script.places[spot.place].kind === "rows" ? 0 : 0.8 * (own - 0.5)
      stamp(look, hovers(spot) ? flap : AT_REST, spot.x + swayX, spot.y + swayY, spot.facing, tilt, alpha, swell)
    }
    const moves = from.x !== to.x || from.y !== to.y, changes = from.look !== to.look
    if (part === 0) return still(from, from.look, alpha)
    if (part === 1 || !(moves || changes)) return still(to, to.look, alpha)
    if (!moves) {
      still(from, from.look, alpha * clamp(2 - 2 * part))
      return still(to, to.look, alpha * clamp(2 * part), 1 + 0.45 * Math.sin(Math.PI * part))
    }
    if (script.looks[to.look].dead) {
      if (changes && part < 0.5 && alphaFrom) ripple(from.x, from.y, 2 * part)
      const x = mix(from.x, to.x, eased) + swayX, y = mix(from.y, to.y, part ** 2) + swayY
      return stamp(to.look, AT_REST, x, y, to.facing, changes ? Math.PI * (3 * eased + 1) : 0, alpha)
    }
    const across = to.x - from.x, arch = Math.sin(Math.PI * eased) * Math.min(Math.hypot(across, to.y - from.y), 150)
    const x = mix(from.x, to.x, eased) + swayX
    const y = mix(from.y, to.y, eased) + swayY - arch * (0.1 + 0.4 * ((7 * own) % 1) + 0.03 * Math.sin(3 * phase))
    const becoming = changes ? clamp(4 * part - 3) : 0, pitch = -0.35 * Math.cos(Math.PI * eased), facing = across < 0 ? -1 : 1
    stamp(from.look, flap, x, y, facing, pitch, alpha * (1 - becoming))
    stamp(to.look, flap, x, y, facing, pitch, alpha * becoming)
  }

  return {
    element,
    fit,
    describe: (text) => canvas.setAttribute("aria-label", text),
    // Return whether some insects are left undrawn.
    load(newScript, runs, side) {
      const svg = newScript.sides[side].backdrop, seated = seatAll(newScript, runs[side])
      // Gradients are found by id in the whole page, and those of a picture that is not shown do not work.
      if (svg !== drawn) backdrop.innerHTML = (drawn = svg).replace(/ id="|url\(#|href="#/g, (start) => start + prefix)
      script = newScript, frames = runs[side], seatings = seated.seatings, sprites = null
      sizes = sizesOf(script, runs), deadSize = Math.min(...sizes)
      fit()
      return seated.crowded
    },
    dress(at, hiding) {
      const shows = {...frames[at].beat.shows, hidden: +hiding}
      hidden = hiding ? script.bet.hides : []
      for (const part of backdrop.querySelectorAll("[data-when]")) part.style.opacity = shows[part.dataset.when] ?? 0
    },
    // Draw the way from the frame before `at`, as `progress` goes from 0 to 1.
    paint(at, progress, clock) {
      if (!sprites) return
      const now = seatings[at], before = progress < 1 ? seatings[at - 1] : now
      livingSize = mix(sizes[at - 1] ?? sizes[at], sizes[at], progress)
      pen.clearRect(0, 0, canvas.width, canvas.height)
      for (const dead of [true, false]) {
        for (const [id, to] of now) {
          if (script.looks[to.look].dead !== dead) continue
          const from = before.get(id), mother = before.get(to.parent)
          if (seen(from) || seen(to)) drawInsect(from ?? (mother ? {...mother, look: to.look} : to), to, progress, clock, seen(from), seen(to))
        }
      }
      for (const [id, from] of before) if (!now.has(id) && seen(from)) drawInsect(from, from, progress, clock, 1, 0)
    },
  }
}

