// Run before a page's own scripts, this takes from Chromium what Chrome 105, Firefox 113 or Safari 16.4 lacks.
{
  const iterators = Iterator.prototype
  const aria = Object.getOwnPropertyNames(Element.prototype).filter((name) => name.startsWith("aria")).join(" ")
  const newer = [
    [window, "Iterator Temporal Float16Array SuppressedError DisposableStack requestIdleCallback cancelIdleCallback scheduler"],
    [window, "navigation cookieStore trustedTypes ClipboardItem Highlight VideoFrame URLPattern CloseWatcher"],
    [AbortSignal, "any"],
    [Array, "fromAsync"],
    [Array.prototype, "toReversed toSorted toSpliced with"],
    [Object.getPrototypeOf(Uint8Array.prototype), "toReversed toSorted with"],
    [ArrayBuffer.prototype, "resize resizable transfer transferToFixedLength"],
    [Uint8Array, "fromBase64 fromHex"],
    [Uint8Array.prototype, "toBase64 toHex"],
    [iterators, "drop every filter find flatMap forEach map reduce some take toArray"],
    [Set.prototype, "difference intersection isDisjointFrom isSubsetOf isSupersetOf symmetricDifference union"],
    [String.prototype, "isWellFormed toWellFormed"],
    [Object, "groupBy"],
    [Map, "groupBy"],
    [Map.prototype, "getOrInsert getOrInsertComputed"],
    [Promise, "try withResolvers"],
    [Error, "captureStackTrace isError"],
    [RegExp, "escape"],
    [Intl, "DurationFormat Segmenter"],
    [URL, "canParse parse"],
    [URLSearchParams.prototype, "size"],
    [Response, "json"],
    [Response.prototype, "bytes"],
    [Blob.prototype, "bytes"],
    [Document.prototype, "caretPositionFromPoint startViewTransition"],
    [Element.prototype, `role ${aria} checkVisibility computedStyleMap getHTML moveBefore setHTMLUnsafe`],
    [HTMLElement.prototype, "hidePopover popover showPopover togglePopover"],
    [TextMetrics.prototype, "fontBoundingBoxAscent fontBoundingBoxDescent"],
  ]
  for (const [owner, names] of newer) for (const name of names.split(" ")) delete owner[name]

  addEventListener("click", (event) => Object.defineProperty(event, "pointerType", {value: undefined}), true)

  const {setAttribute} = Element.prototype
  Element.prototype.setAttribute = function (name, value) {
    if (name !== "popover") setAttribute.call(this, name, value)
  }

  const dropNewerRules = (group) => {
    for (const [at, rule] of [...[...group.cssRules].entries()].reverse())
      if ((rule.selectorText ?? rule.conditionText)?.includes(":has(")) group.deleteRule(at)
      else if (rule.cssRules) dropNewerRules(rule)
  }
  const seen = new WeakSet()
  new MutationObserver(() => {
    for (const menu of document.querySelectorAll("details[name]")) menu.removeAttribute("name")
    for (const sheet of document.styleSheets) if (!seen.has(sheet)) seen.add(sheet), dropNewerRules(sheet)
  }).observe(document, {childList: true, subtree: true})

  // A container used to hold in its positioned children, as `contain: layout` does.
  addEventListener("DOMContentLoaded", () => document.head.insertAdjacentHTML("beforeend", "<style>.ml-panel { contain: layout; }</style>"))
}
