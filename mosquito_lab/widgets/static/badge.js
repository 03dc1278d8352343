// In a class: who is working in this browser, and whether their work has reached the teacher.
//
// `page` is {open, say, renamed, asksForName}. The last is set where the page has a box of its own for the name.
function joinClass(el, shelf, room, page) {
  const {say, open = "", renamed = () => {}} = page
  const mine = shelf.mine()
  const make = (tag, properties, ...children) => {
    const node = Object.assign(document.createElement(tag), properties)
    node.append(...children)
    return node
  }
  const button = (text, onclick) => make("button", {type: "button", onclick}, text)
  const form = (label, input, action, submit) => {
    const onsubmit = (event) => (event.preventDefault(), submit(input.value))
    return make("form", {onsubmit}, make("label", {}, label, " ", input), make("button", {className: "ml-primary"}, action))
  }

  const who = make("div", {className: "ml-badge-who"})
  const delivery = make("p", {className: "ml-delivery"})
  const trouble = make("p", {className: "ml-badge-trouble"})
  const more = make("div", {className: "ml-badge-more"})
  trouble.setAttribute("role", "status")
  el.append(make("div", {className: "ml-badge"}, make("div", {className: "ml-badge-row"}, who, delivery), trouble, more))

  const work = () => room.lessons.flatMap((name) => [name, `${name}:assignment`]).map(mine.whole).filter(Boolean)
  const hasAnswers = () => work().some((it) => Object.keys(it.tasks).length)

  function nameForm() {
    const value = mine.who().name || work().find((it) => it.learner)?.learner || ""
    const input = make("input", {type: "text", maxLength: 80, required: true, autocomplete: "off", value})
    return form(say("Your name"), input, say("That is me"), (name) => {
      if (!name.trim()) return
      mine.rename(name)
      renamed()
      refresh()
      unfold(code(), button(say("OK"), fold))
    })
  }

  function code() {
    const digits = mine.who().code.replace(/^.../, "$& ")
    return make("p", {}, say("Your code is {code}. If other people use this device, write the code down. It opens your work again after them.", {code: digits}))
  }

  function returnForm() {
    const input = make("input", {type: "text", inputMode: "numeric", size: 8, required: true, autocomplete: "off"})
    const wrong = make("p", {})
    wrong.setAttribute("role", "alert")
    const entry = form(say("Your code"), input, say("Open my work"), (typed) => {
      if (shelf.comeBack(typed)) leaveForAnother()
      else wrong.textContent = say("Nobody has used that code in this browser. If you have lost your code, ask your teacher for it.")
    })
    return [entry, wrong]
  }

  function notMe() {
    const start = button(say("Start as a new learner"), () => (shelf.startAnother(), leaveForAnother()))
    start.className = "ml-primary"
    const fate = shelf.isSafe()
      ? say("The work on this page will be put away. Its owner can open it again with their code.")
      : say("This browser cannot keep work for several people. Download this work, and then close the page.")
    unfold(make("p", {}, fate), ...(shelf.isSafe() ? [start, ...returnForm()] : []), button(say("Cancel"), fold))
  }

  function unfold(...parts) {
    more.replaceChildren(...parts)
    more.querySelector("input, button").focus()
  }
  function fold() {
    more.replaceChildren()
    who.querySelector("button").focus()
  }

  let drawn
  function refresh() {
    const {name} = mine.who(), answered = !name && hasAnswers()
    if (drawn?.name !== name) {
      const own = button(name, () => unfold(code(), nameForm(), button(say("Close"), fold)))
      Object.assign(own, {className: "ml-badge-name", translate: false, title: say("Your name and your code")})
      who.replaceChildren(...(name ? [own] : page.asksForName ? [] : [nameForm()]), make("span", {}))
    }
    if (drawn?.name !== name || drawn.answered !== answered) {
      const back = button(say("I have a code"), () => unfold(...returnForm(), button(say("Cancel"), fold)))
      who.lastChild.replaceChildren(...(name || answered ? [button(say("Not me"), notMe)] : shelf.everyone().length > 1 ? [back] : []))
    }
    if (drawn && !drawn.name && name) more.replaceChildren(code(), button(say("OK"), fold)) // wherever it was given
    el.classList.toggle("ml-named", Boolean(name))
    drawn = {name, answered}
    courier.changed()
    report(latest)
  }

  let latest = "sending"
  function report(outcome) {
    latest = outcome
    const reason = {
      away: say("Your teacher's computer is not answering. This page will keep trying."),
      disk: say("Your teacher's computer cannot save your work. Its disk may be full. Please tell your teacher."),
      removed: say("Your teacher has taken you off the class list."),
      large: say("Your work is too large to send. Download it, and give the file to your teacher."),
      full: say("The class list is full. Please tell your teacher."),
      locked: say("You are no longer in the class. Load this page again, and type the access token."),
      refused: say("Your teacher's computer could not read your work. Download it, and give the file to your teacher."),
    }[outcome]
    const words = {
      none: say("Your answers will go to your teacher."),
      sending: say("Sending your work…"),
      sent: say("Your teacher has your work."),
      unsent: say("Your latest work is not sent."),
    }
    // Only a kernel can turn a goal's controls into an answer.
    const goalWaits = Object.values(mine.get(open, "submitted") ?? {}).some((it) => it.settings)
    const state = !hasAnswers() ? "none" : reason ? "unsent" : outcome === "sent" && !goalWaits ? "sent" : "sending"
    delivery.dataset.state = state
    delivery.textContent = words[state]
    const text = reason ? [reason, ...(shelf.isSafe() ? [say("Your work is saved in this browser.")] : [])].join(" ") : ""
    if (trouble.textContent !== text) trouble.textContent = text
  }

  const courier = startCourier(shelf, room, open, report)
  document.documentElement.classList.add("ml-in-class")
  refresh()
  return {refresh, stop: courier.stop}
}

// Load the page afresh for another learner. The kernel holds the last one's files, and the address their step.
function leaveForAnother() {
  const address = new URL(location)
  if (address.searchParams.get("step") !== "all") address.searchParams.delete("step")
  address.hash = ""
  document.documentElement.style.visibility = "hidden"
  location.replace(address)
}

// A tab that was left open must not show its work to the next learner.
function leaveWithLearner(drawer, signal) {
  for (const kind of ["storage", "focus", "pageshow"]) addEventListener(kind, () => drawer.isCurrent() || leaveForAnother(), {signal})
}

