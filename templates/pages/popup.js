/* global window, document */
const result = document.getElementById('result')
const { message, origin } = result.dataset
result.remove()

// The origin is exact: an opener anywhere else is told nothing.
window.opener?.postMessage(JSON.parse(message), origin)
if (window.opener) window.close()
