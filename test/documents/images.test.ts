import { rm, symlink, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { Document, ImageRun, Packer, Paragraph } from 'docx'
import { expect, test } from 'vitest'
import { PNG, readFiles, readFolder } from '../support/documents.js'
import { folderWith } from '../support/files.js'
import { ADMIN, recorder, startServer } from '../support/server.js'
import { visit } from '../support/site.js'

test('a page shows its own pictures and anchors, to those who may read it', async () => {
  const picture = new ImageRun({ type: 'png', data: PNG, transformation: { width: 9, height: 9 } })
  const word = new Document({
    sections: [{ children: [new Paragraph('Plan'), new Paragraph({ children: [picture] })] }],
  })
  const { fired, plugins } = recorder('document_viewed')
  const docs = await folderWith({
    'members/network.md':
      '# Network\n\n![Zones](img/the%20zones.png)\n\nSee [the rule](#rule-7). ![Logo](/img/logo.svg)\n\n' +
      `<a name="rule-7"></a>Doors lock. ![Dot](data:image/png;base64,${PNG.toString('base64')})\n\n` +
      '![Far](https://far.example/a.png)',
    'members/img/the zones.png': PNG,
    'static/img/logo.svg':
      '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>alert(1)</script></svg>',
    'plan.docx': await Packer.toBuffer(word),
  })
  const server = await startServer({ docs, plugins, admin: ADMIN })
  const site = await visit(server)
  const loaded = () =>
    site.page.$$eval('.prose img', (all) => all.map((one) => [one.alt, one.naturalWidth > 0]))
  await site.signIn(ADMIN, '/documents/members-network')
  expect(await loaded()).toEqual([
    ['Zones', true],
    ['Logo', true],
    ['Dot', true],
  ])
  expect(await site.control('Picture: Far').getAttribute('href')).toBe('https://far.example/a.png')
  expect(await site.control('the rule').getAttribute('href')).toBe('#rule-7')
  expect(await site.page.locator('p:has(#rule-7)').innerText()).toContain('Doors lock.')
  expect([fired.length, site.faults]).toEqual([1, []])
  await site.audit()

  const path = '/documents/members-network/images/2'
  expect((await server.client.request(path)).status).toBe(404)
  const member = await server.person('m@example.com')
  expect((await member.request(path)).headers.get('content-security-policy')).toMatch(/^sandbox/)
  expect(fired.at(-1).userId).toBe(member.userId)
  const fromWord = await server.client.request('/documents/plan/images/1')
  expect(Buffer.from(await fromWord.arrayBuffer())).toEqual(PNG)

  await rm(join(docs, 'static/img/logo.svg'))
  expect((await member.request(path)).status).toBe(404)
  await writeFile(join(docs, 'static/img/logo.svg'), '<html>Not a picture')
  expect((await member.request(path)).status).toBe(404)
})

test.each([
  ['restricted/b.png', {}],
  ['private/b.png', {}],
  ['b.png', { 'b.png.yaml': 'downloadOnly: true\nvisibility: members' }],
  ['b.png', { 'b.png.yaml': 'visibility: members' }],
  ['b.txt', {}],
])('a public page does not show %s %j, and says so', async (path, more) => {
  const [page] = await readFiles({ 'a.md': `Text ![](${path})`, [path]: PNG, ...more })
  expect(page.warnings).toEqual([expect.stringContaining(`${path} is not shown`)])
  expect(page.document.findImage(path)).toBeUndefined()
})

test('neither a link nor a path leads to a picture that is closed, or outside the folder', async () => {
  const outer = await folderWith({
    'outside.png': PNG,
    'docs/a.md': 'Text ![](../outside.png) ![](link.png) ![](own.png)',
    'docs/own.png': PNG,
    'docs/staff/secret.png': PNG,
  })
  await symlink('staff/secret.png', join(outer, 'docs/link.png'))
  const files = await readFolder(join(outer, 'docs'))
  expect(files.map(({ path }) => path)).toEqual(['a.md', 'link.png', 'staff/secret.png'])
  expect(files[0].warnings).toEqual([
    expect.stringContaining('../outside.png, link.png are not shown'),
  ])
})
