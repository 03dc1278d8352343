// The body of a Bokeh formatter, which is given `tick`. It groups thousands with a space, as the page does.
return tick.toLocaleString("en-US").replaceAll(",", "\u00a0")
