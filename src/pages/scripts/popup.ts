const result = document.getElementById('result')
const { message = '', origin = '' } = result?.dataset ?? {}
result?.remove()

const opener = window.opener as Window | null
// The origin is exact: an opener anywhere else is told nothing.
opener?.postMessage(JSON.parse(message), origin)
if (opener) window.close()
