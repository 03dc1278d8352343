const PIECE = 512 * 1024
const megabytes = (bytes) => `${Number((bytes / 1e6).toFixed(1))} MB`

export default {
  render({model, el}) {
    el.classList.add("ml")
    el.innerHTML = `
      <label class="ml-drop">
        <input type="file">
        <strong>Choose a file</strong>
        <span>or drop it here: CSV, text, Excel or OpenDocument</span>
        <span role="status"></span>
      </label>
      <details class="ml-paste">
        <summary>Or paste cells from a spreadsheet</summary>
        <textarea rows="4" aria-label="Pasted cells" placeholder="Copy the cells, with their column names, and paste them here"></textarea>
        <button type="button">Use these cells</button>
      </details>
      <p class="ml-problem" role="alert"></p>`
    const [zone, input, status, problem] = ["label", "input", "[role=status]", "p"].map((it) => el.querySelector(it))
    let answered, queue = Promise.resolve()
    model.on("msg:custom", (message) => answered?.(message))

    async function send(file) {
      const limit = model.get("max_bytes")
      if (file.size > limit)
        return `${file.name} is ${megabytes(file.size)}, and the limit is ${megabytes(limit)}. Save only the sheet or rows that you need.`
      for (let offset = 0; ; offset += PIECE) {
        const piece = await file.slice(offset, offset + PIECE).arrayBuffer()
        const last = offset + PIECE >= file.size
        status.textContent = last ? `Reading ${file.name}…` : `Sending ${file.name}: ${Math.round((100 * offset) / file.size)}%`
        const answer = await new Promise((resolve) => {
          answered = resolve
          model.send({name: file.name, offset, last}, undefined, [piece])
        })
        if (answer.problem || last) return answer.problem
      }
    }
    const take = (file) => {
      if (!file) return
      queue = queue.then(async () => {
        problem.textContent = ""
        problem.textContent = await send(file).catch(() => `${file.name} could not be opened. If it is open in another program, close it and try again.`)
        status.textContent = input.value = "" // so that the same file, once mended, can be chosen again
      })
    }
    input.onchange = () => take(input.files[0])
    el.querySelector("button").onclick = () => take(new File([el.querySelector("textarea").value], "Pasted cells"))
    zone.ondragover = (event) => event.preventDefault()
    zone.ondrop = (event) => {
      event.preventDefault()
      take(event.dataTransfer.files[0])
    }
  },
}
