// anywidget calls this, which came with Chrome 116, Firefox 124 and Safari 17.4.
AbortSignal.any ??= (signals) => {
  const joined = new AbortController()
  for (const signal of signals) {
    if (signal.aborted) joined.abort(signal.reason)
    signal.addEventListener("abort", () => joined.abort(signal.reason), {signal: joined.signal})
  }
  return joined.signal
}

// anywidget gives a widget 2 seconds to load, and a later one never hears the kernel. A slow phone needs longer.
{
  const ANYWIDGET_LIMIT_MS = 2000
  const timeout = AbortSignal.timeout.bind(AbortSignal)
  AbortSignal.timeout = (limit) => (limit === ANYWIDGET_LIMIT_MS ? new AbortController().signal : timeout(limit))
}
