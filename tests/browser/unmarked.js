// Return each text of the page that still has a word in plain letters, with the first of `excuses` that covers it.
(excuses) => {
  const found = []
  const note = (element, text) => {
    if (/[A-Za-z]{2}/.test(text) && !element.closest("script, noscript, style, code, sub, sup, [translate=no]"))
      found.push([text.trim(), excuses.find((selector) => element.closest(selector)) ?? null])
  }
  for (const element of document.querySelectorAll("body, body *")) {
    for (const node of element.childNodes) if (node.nodeType === Node.TEXT_NODE) note(element, node.data)
    for (const name of ["aria-label", "aria-valuetext", "title", "placeholder", "alt"]) note(element, element.getAttribute(name) ?? "")
    for (const side of ["::before", "::after"]) note(element, getComputedStyle(element, side).content.match(/"(.*?)"/)?.[1] ?? "")
  }
  return found
}
