import type { NamedFile } from '../../documents/controller.js'
import { MANAGE_NDA } from '../../documents/gated/nda-controller.js'
import type { NdaVersion } from '../../documents/gated/nda-versions.js'
import type { Builder } from '../builder.js'
import { bytesOf } from '../files.js'

const OWNERS = { permission: MANAGE_NDA }

export function addNdaVersions(builder: Builder): void {
  const File = builder.objectRef<NamedFile>('NdaFile').implement({
    description: 'A receipt, or the file of an NDA.',
    fields: (t) => ({
      name: t.exposeString('name', { description: 'With its extension.' }),
      base64: t.string({
        description: 'Its bytes.',
        resolve: ({ bytes }) => Buffer.from(bytes).toString('base64'),
      }),
    }),
  })

  const Version = builder.objectRef<NdaVersion>('NdaVersion').implement({
    description: 'An NDA that is or was in force, or a draft.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Its id.' }),
      version: t.exposeString('version', { description: 'Its name for people.' }),
      hash: t.exposeString('hash', { description: 'The SHA-256 of the text, in hex.' }),
      text: t.string({
        description: 'What people accept.',
        resolve: ({ hash }, _args, { services, visit }) => services.nda.manage(visit).textOf(hash),
      }),
      file: t.field({
        type: File,
        nullable: true,
        description: 'What the text was read from.',
        resolve: ({ id, filename }, _args, { services, visit }) =>
          filename ? services.nda.manage(visit).fileOf(id) : null,
      }),
      warnings: t.exposeStringList('warnings', {
        description: 'What the reader left out of the file, or doubts.',
      }),
      isCurrent: t.exposeBoolean('isCurrent', { description: 'Whether it is in force.' }),
      acceptances: t.exposeInt('acceptances', { description: 'How many people accepted it.' }),
      createdAt: t.expose('createdAt', {
        type: 'DateTime',
        description: 'When it first came into force, or was drafted.',
      }),
    }),
  })

  builder.queryFields((t) => ({
    ndaVersions: t.field({
      type: [Version],
      description: 'Every NDA that has been in force, newest first.',
      authScopes: OWNERS,
      resolve: (_root, _args, { services, visit }) => services.nda.manage(visit).list(),
    }),

    accessReceipt: t.field({
      type: File,
      description: "A PDF of what was accepted, for the request's user and for `access:manage`.",
      authScopes: { authenticated: true },
      args: { id: t.arg.id({ required: true, description: "The request's id." }) },
      resolve: (_root, { id }, { services, visit }) => services.nda.receipt(id, visit),
    }),
  }))

  builder.mutationFields((t) => ({
    draftNda: t.field({
      type: Version,
      description: 'Reads a text or a file, so that it can be checked before `publishNda`.',
      authScopes: OWNERS,
      args: {
        text: t.arg.string({ description: 'Plain text, in place of a file.' }),
        file: t.arg({ type: 'FileInput', description: 'A .docx, .pdf, .txt or .md file.' }),
        version: t.arg.string({ description: "A name that is not taken. Default: today's date." }),
      },
      resolve: (_root, { file, ...input }, { services, visit }) =>
        services.nda.manage(visit).draft({ ...input, file: file && bytesOf(file) }),
    }),

    publishNda: t.field({
      type: Version,
      description: 'Puts a draft or an earlier version in force. Needs a recent sign-in.',
      authScopes: OWNERS,
      args: { id: t.arg.id({ required: true, description: "The version's id." }) },
      resolve: (_root, { id }, { services, visit }) =>
        services.nda.manage(visit).publish(id, visit),
    }),
  }))
}
