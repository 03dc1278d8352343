// Show how far this browser's learner is in each lesson, and point to the one to take next.
{
  const words = document.currentScript.dataset
  const cards = [...document.querySelectorAll("[data-lesson]")]
  const start = cards[0]?.querySelector("strong").textContent
  const show = () => {
    const mine = openShelf(words.base).mine()
    for (const card of cards) {
      const {done = 0, total = 0} = mine.progress(card.dataset.lesson) ?? {}
      const state = !done ? "new" : done < total ? "begun" : "done"
      const begun = `${words.continue.replace("{done}", done).replace("{total}", total)} →`
      card.querySelector("strong").textContent = {new: start, begun, done: `${words.done} ✓`}[state]
      card.dataset.state = state
      card.style.setProperty("--done", total ? done / total : 0)
    }
    const next = cards.find((it) => it.dataset.state === "begun") ?? cards.find((it) => it.dataset.state === "new")
    for (const card of cards) card.classList.toggle("next", card === next)
  }
  show()
  addEventListener("pageshow", show) // the browser's Back button does not load the page again
  addEventListener("storage", show)
}
