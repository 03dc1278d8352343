// Closing a tab asks the server to stop its kernel. Without this cookie that request is refused.
if (!/\b_xsrf=/.test(document.cookie)) {
  const random = [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0"))
  document.cookie = `_xsrf=${random.join("")}; path=/; SameSite=Strict`
}
