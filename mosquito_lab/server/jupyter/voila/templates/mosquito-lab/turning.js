// Show one step, or "all". The address names it, so reloading and the browser's Back need nothing more.
// The root element's data-step is what is shown, and data-chosen is the last single step that somebody asked for.
{
  const root = document.documentElement
  const all = (selector) => [...document.querySelectorAll(selector)]
  const [contents] = all(".ml-contents details"), [back, next, wayOut] = all(".ml-turning a")
  const entries = all(".ml-contents li a"), labels = entries.map((entry) => entry.dataset.go)
  const inAddress = () => new URLSearchParams(location.search).get("step")
  let hasChosen = ["all", ...labels].includes(inAddress())

  const addressOf = (step) => {
    const address = new URL(location)
    address.searchParams.set("step", step)
    address.hash = ""
    return address
  }
  const aim = (link, step) => {
    link.hidden = step === undefined
    Object.assign(link, {href: addressOf(step)}).dataset.go = step
  }

  const show = (asked) => {
    const step = asked === "all" || labels.includes(asked) ? asked : labels[0], at = labels.indexOf(step)
    root.dataset.step = step
    if (labels.includes(asked)) root.dataset.chosen = step
    for (const cell of all("#rendered_cells [data-step]")) cell.hidden = step !== "all" && cell.dataset.step !== step
    for (const mark of all(".ml-contents [data-go]")) mark.setAttribute("aria-current", mark.dataset.go === step ? "step" : "false")
    aim(back, labels[at - 1])
    aim(next, labels[at + 1])
    wayOut.hidden = !next.hidden
    next.lastElementChild.textContent = entries[at + 1]?.querySelector(".ml-step-title").textContent ?? ""
    dispatchEvent(new Event("ml-step"))
  }

  const turnTo = (step) => {
    if (step !== root.dataset.step) history.pushState(null, "", addressOf(step))
    hasChosen = true
    contents.open = false
    show(step)
    scrollTo(0, 0)
    const heading = all("#rendered_cells :is(h1, h2)").find((it) => it.offsetParent)
    if (heading) Object.assign(heading, {tabIndex: -1}).focus({preventScroll: true})
  }

  addEventListener("click", (event) => {
    const target = event.target.closest("[data-go], [data-print], a[href^='#']")
    if (!contents.contains(event.target)) contents.open = false
    if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return
    if (target.matches("[data-print]")) return print()
    if (target.dataset.go) {
      event.preventDefault()
      turnTo(target.dataset.go === "last" ? (root.dataset.chosen ?? labels[0]) : target.dataset.go)
    } else { // a teacher's link to a heading in another step
      const cell = document.getElementById(decodeURIComponent(target.hash.slice(1)))?.closest("[data-step][hidden]")
      if (cell) turnTo(cell.dataset.step)
    }
  })
  contents.addEventListener("keydown", ({key}) => {
    if (key !== "Escape") return
    contents.open = false
    contents.firstElementChild.focus()
  })
  addEventListener("popstate", () => show(inAddress() ?? labels[0]))
  addEventListener("ml-suggest", ({detail: step}) => { // the kernel has found a saved step, or a shared panel
    if (hasChosen) return
    history.replaceState(history.state, "", addressOf(step))
    show(step)
  })
  show(inAddress())
}
