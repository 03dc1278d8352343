// Explain a term where it stands. A widget marks one with data-term, and a notebook's prose with a link to #term-KEY.
// The meaning is copied from the glossary in the lesson's bar.
const TERM = '[data-term], a[href*="#term-"]'
const GAP = 8

function explainTerms(page) {
  const note = Object.assign(document.createElement("div"), {className: "ml ml-meaning"})
  note.setAttribute("role", "status")
  document.body.append(note)
  let open = null

  const close = () => {
    open?.setAttribute("aria-expanded", "false")
    note.replaceChildren()
    open = null
  }
  const follow = () => {
    if (!open) return
    const word = open.getBoundingClientRect(), {clientWidth, clientHeight} = document.documentElement
    if (!word.width) return close()
    const fitsBelow = word.bottom + note.offsetHeight + 2 * GAP < clientHeight
    note.style.left = `${Math.max(GAP, Math.min(word.left, clientWidth - note.offsetWidth - GAP))}px`
    note.style.top = `${fitsBelow ? word.bottom + GAP : word.top - note.offsetHeight - GAP}px`
  }
  const toggle = (event) => {
    const term = event.target.closest?.(TERM), wasOpen = term === open
    if (!note.contains(event.target)) close()
    if (!term) return
    event.preventDefault() // it may be a link, or lie in an option's label
    event.stopPropagation()
    const key = CSS.escape(term.dataset.term ?? term.hash.replace("#term-", ""))
    // JupyterLab takes cells that are out of sight off the page, and the bar with them.
    const places = [document, page.theme.closest(".ml-header")]
    const entry = places.map((it) => it?.querySelector(`[data-entry="${key}"]`)).find(Boolean)
    if (!entry || wasOpen) return
    const [name, meaning] = [...entry.children].map((it) => it.textContent)
    note.replaceChildren(Object.assign(document.createElement("strong"), {textContent: name}), meaning)
    open = term
    open.setAttribute("aria-expanded", "true")
    follow()
  }

  addEventListener("click", toggle, true)
  addEventListener("keydown", (event) => {
    if (["Enter", " "].includes(event.key) && event.target.matches?.(TERM)) toggle(event)
    else if (["Escape", "Tab"].includes(event.key)) close()
  }, true)
  for (const kind of ["scroll", "resize", "ml-step"]) addEventListener(kind, follow, true)
}

export default {
  render({el}) {
    const isFirst = !globalThis.mosquitoLabTerms
    const page = Object.assign((globalThis.mosquitoLabTerms ??= {}), {theme: el})
    if (isFirst) explainTerms(page)
  },
}
