// Sends the files of an upload one by one, and shows how far it is. The form works without this.

const form = document.querySelector<HTMLFormElement>('#upload')
const picker = form?.querySelector<HTMLInputElement>('[type=file]')
const report = document.querySelector<HTMLElement>('#upload-report')
const status = report?.querySelector('[role=status]')
const bar = report?.querySelector('progress')
const list = report?.querySelector('ul')

const sizeOf = (files: File[]): number => files.reduce((sum, { size }) => sum + size, 0)
const parse = (html: string): Document => new DOMParser().parseFromString(html, 'text/html')

/** report.pdf.yaml and report.md can restrict report.pdf, so the server must get them together. */
function partsOf(files: File[]): File[][] {
  const parts = new Map<string, File[]>()
  for (const file of files) {
    const stem = file.name
      .normalize('NFC')
      .toLowerCase()
      .replace(/(\.[a-z\d]*[a-z][a-z\d]*)+$/, '')
    parts.set(stem, [...(parts.get(stem) ?? []), file])
  }
  return [...parts.values()]
}

function failed({ name }: File, cause: string): Element {
  const item = document.createElement('li')
  const badge = item.appendChild(document.createElement('span'))
  Object.assign(badge, { className: 'badge bad', textContent: 'Failed' })
  const text = item.appendChild(document.createElement('div'))
  text.append(
    name,
    Object.assign(document.createElement('p'), { className: 'hint', textContent: cause }),
  )
  return item
}

/** Resolves to the outcomes. Not by fetch, which does not tell how much it has sent. */
function send(body: FormData, files: File[], onSent: (share: number) => void): Promise<Element[]> {
  return new Promise((resolve) => {
    const fail = (cause: string): void => {
      resolve(files.map((file) => failed(file, cause)))
    }
    if (sizeOf(files) > Number(picker?.dataset.maxRequest)) {
      fail('It is too large.')
      return
    }
    const request = new XMLHttpRequest()
    request.upload.onprogress = ({ loaded, total }) => {
      onSent(total > 0 ? loaded / total : 0)
    }
    request.onloadend = () => {
      const reply = parse(request.responseText)
      const items = [...reply.querySelectorAll('.upload-outcomes > li')]
      if (items.length > 0) resolve(items)
      else if (request.responseURL.includes('/sign-in')) fail('Your sign-in has ended.')
      else if (request.status === 413) fail('It is too large for the server, or a proxy before it.')
      else
        fail(
          reply.querySelector('[role=alert]')?.textContent ??
            'The server did not confirm it. Look for it below before you send it again.',
        )
    }
    request.open('POST', location.pathname)
    request.setRequestHeader('accept', 'text/html')
    request.send(body)
  })
}

function warnOfLeaving(event: Event): void {
  event.preventDefault()
}

async function upload(parts: File[][], choices: FormData): Promise<void> {
  const button = form?.querySelector('button')
  if (!button || !report || !status || !bar || !list) return
  button.disabled = true
  addEventListener('beforeunload', warnOfLeaving)
  list.replaceChildren()
  report.hidden = bar.hidden = false
  report.focus()
  bar.max = parts.length
  for (const [index, files] of parts.entries()) {
    status.textContent = `Uploading ${index + 1} of ${parts.length}: ${files[0]?.name ?? ''}`
    bar.value = index
    choices.delete('file')
    for (const file of files) choices.append('file', file)
    choices.set('part', index < parts.length - 1 ? 'more' : 'last')
    // The rest of its share is for reading it.
    list.append(...(await send(choices, files, (share) => (bar.value = index + 0.7 * share))))
  }
  removeEventListener('beforeunload', warnOfLeaving)
  await showUploads().catch(() => undefined)
  status.textContent = `Saved ${list.querySelectorAll('[data-saved]').length} of ${list.children.length}.`
  bar.hidden = true
  button.disabled = false
  if (picker) picker.value = ''
}

async function showUploads(): Promise<void> {
  const response = await fetch(location.pathname, { headers: { accept: 'text/html' } })
  const fresh = parse(await response.text()).querySelector('#uploaded')
  if (fresh) document.querySelector('#uploaded')?.replaceWith(fresh)
  offerSelectAll()
}

function offerSelectAll(): void {
  const button = document.querySelector<HTMLElement>('[data-select-all]')
  if (!button) return
  button.hidden = false
  button.onclick = () => {
    const boxes = [
      ...document.querySelectorAll<HTMLInputElement>('#uploaded [type=checkbox][name=id]'),
    ]
    const checked = boxes.some((box) => !box.checked)
    for (const box of boxes) box.checked = checked
  }
}

form?.addEventListener('submit', (event) => {
  const files = [...(picker?.files ?? [])]
  const choices = new FormData(form)
  const isOneDocument = files.length === 1 && !/\.zip$/i.test(files[0]?.name ?? '')
  // A title is for one file, and the server says so only if it sees them all.
  const isNamed = ['title', 'description'].some((name) => choices.get(name))
  if ((isOneDocument || isNamed) && sizeOf(files) <= Number(picker?.dataset.maxRequest)) return
  event.preventDefault()
  if (files.length > 1) for (const name of ['title', 'description']) choices.delete(name)
  void upload(partsOf(files), choices)
})
offerSelectAll()

export {}
