// Make `node`'s children match `wanted`'s, keeping every element that can stay.
function morph(node, wanted) {
  const incoming = [...wanted.childNodes]
  while (node.childNodes.length > incoming.length) node.lastChild.remove()
  incoming.forEach((next, i) => {
    const old = node.childNodes[i]
    if (!old) node.append(next)
    else if (old.nodeName !== next.nodeName || old.dataset?.key !== next.dataset?.key) old.replaceWith(next)
    else if (old.nodeType !== Node.ELEMENT_NODE) {
      if (old.nodeValue !== next.nodeValue) old.nodeValue = next.nodeValue
    } else {
      const chosen = next.value
      for (const name of old.getAttributeNames())
        if (!["open", "data-lm-suppress-shortcuts"].includes(name) && !next.hasAttribute(name)) old.removeAttribute(name)
      for (const {name, value} of next.attributes)
        if (old.getAttribute(name) !== value) old.setAttribute(name, value)
      morph(old, next)
      if (old.nodeName === "SELECT") old.value = chosen
    }
  })
}

async function toPng(svg) {
  const image = Object.assign(new Image(), {src: URL.createObjectURL(new Blob([svg], {type: "image/svg+xml"}))})
  await image.decode()
  const canvas = Object.assign(document.createElement("canvas"), {width: 3 * image.width, height: 3 * image.height})
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height)
  URL.revokeObjectURL(image.src)
  return new Promise((resolve) => canvas.toBlob(resolve))
}

async function save(name, bytes) {
  const href = URL.createObjectURL(name.endsWith(".png") ? await toPng(bytes) : new Blob([bytes]))
  Object.assign(document.createElement("a"), {href, download: name}).click()
  setTimeout(() => URL.revokeObjectURL(href), 60000)
}

function filter(body) {
  const wanted = body.querySelector("[data-filter]")?.value.trim().toLowerCase()
  if (wanted === undefined) return
  const entries = [...body.querySelectorAll("[data-entry]")]
  const inHeading = entries.filter((it) => it.firstElementChild.textContent.toLowerCase().includes(wanted))
  const found = inHeading.length ? inHeading : entries.filter((it) => it.textContent.toLowerCase().includes(wanted))
  for (const entry of entries) entry.hidden = !found.includes(entry)
  body.querySelector("[data-no-entry]").hidden = found.length > 0
}

export default {
  initialize({model}) {
    model.on("msg:custom", (message, buffers) => save(message.download, buffers[0]))
  },
  render({model, el}) {
    const body = document.createElement("div")
    const problem = Object.assign(document.createElement("p"), {className: "ml-problem", role: "alert"})
    el.classList.add("ml")
    el.addEventListener("focusin", ({target}) => (target.dataset.lmSuppressShortcuts = "true")) // or JupyterLab takes the arrow keys
    el.append(body, problem)

    const draw = () => {
      const focused = body.contains(document.activeElement)
      const template = Object.assign(document.createElement("template"), {innerHTML: model.get("html")})
      morph(body, template.content)
      filter(body)
      for (const link of body.querySelectorAll("[data-link]")) {
        link.value = location.origin + location.pathname + link.dataset.link // never the query, which may hold a token
        if (focused) link.select()
      }
      if (focused && !body.contains(document.activeElement))
        body.querySelector("[data-focus]")?.focus({preventScroll: true})
    }
    const complain = () => (problem.textContent = model.get("problem"))
    const send = (source) => {
      const filled = [...body.querySelectorAll(":is(input, select, textarea)[name]")].filter((it) => it.type !== "radio" || it.checked)
      const fields = Object.fromEntries(filled.map((it) => [it.name, it.value]))
      model.send({action: source.dataset.action, value: source.value ?? "", fields})
    }
    for (const [kind, selector] of [["click", "button"], ["change", "select"], ["submit", "form"]])
      body.addEventListener(kind, (event) => {
        const source = event.target.closest(`${selector}[data-action]`)
        if (!source) return
        event.preventDefault()
        send(source)
      })
    body.addEventListener("change", async ({target}) => {
      const file = target.dataset.action && target.files?.[0]
      if (!file) return
      const fields = file.size > target.dataset.mostBytes ? {} : {content: await file.text()}
      model.send({action: target.dataset.action, value: file.name, fields})
      target.value = ""
    })
    body.addEventListener("click", ({target}) => {
      if (!target.matches("[data-copy]")) return
      body.querySelector("[data-link]").select()
      if (document.execCommand("copy")) target.textContent = "Copied" // the newer clipboard call needs HTTPS
    })
    body.addEventListener("input", () => filter(body))
    body.addEventListener("keydown", ({key, target}) => {
      const menu = key === "Escape" && target.closest("details[open]")
      if (menu) (menu.open = false), menu.firstElementChild.focus()
    })
    model.on("change:html", draw)
    model.on("change:problem", complain)
    draw()
    complain()
    if (model.get("_dom_classes").includes("ml-arriving")) setTimeout(() => el.scrollIntoView({behavior: "smooth"}), 400)
  },
}
