// This must run in any browser, so it keeps to the JavaScript of 2009.
(function () {
  // Container queries came with Chrome 105, and DecompressionStream with Firefox 113 and Safari 16.4.
  if (window.DecompressionStream && window.CSS && CSS.supports("container-type", "inline-size")) return

  // All that follows a plaintext tag is read as text, so the rest of the page neither shows nor runs.
  var sentence = document.getElementById("ml-old-browser").getAttribute("data-sentence")
  document.write('<p class="ml-cannot-run" id="ml-too-old"></p><plaintext id="ml-unread" style="display: none">')
  document.getElementById("ml-too-old").appendChild(document.createTextNode(sentence))

  document.addEventListener("DOMContentLoaded", function giveBackTheKernel() {
    var found = /id="jupyter-config-data"[^>]*>([^<]*)/.exec(document.getElementById("ml-unread").textContent)
    var config = found ? JSON.parse(found[1]) : {}
    if (!config.kernelId) return
    if (!/\b_xsrf=/.test(document.cookie)) document.cookie = "_xsrf=" + String(Math.random()).slice(2) + "; path=/; SameSite=Strict"
    var request = new XMLHttpRequest()
    request.open("POST", config.baseUrl + "voila/api/shutdown/" + config.kernelId + "?hold=no")
    request.setRequestHeader("X-XSRFToken", /\b_xsrf=([^;]*)/.exec(document.cookie)[1])
    request.send()
  }, false)
})()
