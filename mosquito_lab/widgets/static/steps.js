// The page's own script turns the steps, and says so with an "ml-step" event. This one talks to the kernel.
const all = (selector) => [...document.querySelectorAll(selector)]

async function place(model, slot, id) {
  const manager = model.widget_manager
  const {luminoWidget} = await manager.create_view(await manager.get_model(id))
  slot.replaceChildren()
  luminoWidget.constructor.attach(luminoWidget, slot)
  slot.setAttribute("aria-busy", "false")
}

export default {
  render({model}) {
    const {say} = languageOf(model)
    let waiting = null

    // One slot at a time, so that the learner's own presses do not queue behind a whole lesson.
    const askForNext = () => {
      if (waiting) return
      waiting = all('.ml-slot[aria-busy="true"]').find((slot) => !slot.closest("[hidden]"))
      if (waiting) model.send({slot: waiting.dataset.slot})
      document.documentElement.dataset.built = String(!waiting)
    }
    const follow = () => {
      const {chosen} = document.documentElement.dataset
      if (chosen) model.send({step: chosen})
      askForNext()
    }
    const tick = () => {
      for (const mark of all("[data-progress]")) {
        const [done, total] = model.get("progress")[mark.dataset.progress] ?? [0, 0]
        mark.classList.toggle("ml-step-done", total > 0 && done === total)
        const tally = mark.querySelector(".ml-step-tally")
        if (tally) tally.textContent = !total ? "" : done === total ? `✓ ${say("Done")}` : say("{done} of {total} done", {done, total})
      }
    }
    const suggest = () => model.get("suggested") && dispatchEvent(new CustomEvent("ml-suggest", {detail: model.get("suggested")}))

    model.on("change:suggested", suggest)
    model.on("msg:custom", async (message) => {
      if (message.slot !== waiting?.dataset.slot) return
      try {
        await place(model, waiting, message.widget)
      } catch (error) {
        console.error(error)
        waiting.textContent = say("This part could not be shown. Reload the page.")
        waiting.setAttribute("aria-busy", "false")
      }
      waiting = null
      askForNext()
    })
    model.on("change:progress", tick)
    addEventListener("ml-step", follow)
    tick()
    suggest()
    follow()
    return () => removeEventListener("ml-step", follow)
  },
}
