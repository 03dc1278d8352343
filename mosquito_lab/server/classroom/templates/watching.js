// Ask for the page's changing part again and again. What was open or in focus stays so.
{
  const EVERY_MS = 3000
  const part = document.getElementById("part"), stale = document.getElementById("stale")
  const address = new URL(location)
  address.searchParams.set("part", "1")
  let shown

  const show = (html) => {
    const opened = [...part.querySelectorAll("details[open]")].map((it) => it.id)
    const focused = part.contains(document.activeElement) && document.activeElement.id
    const scrolled = [...part.querySelectorAll(".scroll")].map((it) => it.scrollLeft)
    part.innerHTML = shown = html
    for (const id of opened) document.getElementById(id)?.setAttribute("open", "")
    part.querySelectorAll(".scroll").forEach((it, place) => (it.scrollLeft = scrolled[place] ?? 0))
    if (focused) document.getElementById(focused)?.focus({preventScroll: true})
  }
  const watch = async () => {
    try {
      if (!document.hidden || !shown) {
        const reply = await fetch(address)
        if (reply.status === 403) return location.reload()
        const html = await reply.text()
        if (reply.ok && html !== shown) show(html)
        stale.hidden = reply.ok
      }
    } catch {
      stale.hidden = false
    }
    setTimeout(watch, EVERY_MS)
  }
  watch()
}
