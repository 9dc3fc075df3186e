import type { Company, CompanyActivity } from '../../documents/gated/companies.js'
import { MANAGE_ACCESS } from '../../documents/gated/notices.js'
import type { Builder } from '../builder.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'

const DECIDERS = { permission: MANAGE_ACCESS }

export function addCompanies(builder: Builder, connectionOf: ConnectionOf): void {
  const Kind = builder.enumType('CompanyActivityKind', {
    description: 'How a document reached someone.',
    values: {
      READ: { value: 'read', description: 'It was opened.' },
      DOWNLOAD: { value: 'download', description: 'Its file was downloaded, alone or in a zip.' },
      SEARCH: { value: 'search', description: 'A search showed a passage of it.' },
      CHAT: { value: 'chat', description: 'An answer drew on it.' },
    } as const,
  })

  const Activity = builder.objectRef<CompanyActivity>('CompanyActivity').implement({
    description: 'One time that a document reached someone at a company.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'The id of its audit event.' }),
      kind: t.expose('kind', { type: Kind, description: 'How.' }),
      userId: t.exposeID('userId', { description: 'Whom.' }),
      email: t.exposeString('email', { description: 'Their address at the company.' }),
      documentId: t.id({
        nullable: true,
        description: 'Null if the document is gone, or the caller may not know of it.',
        resolve: ({ document }) => document?.id,
      }),
      title: t.string({
        nullable: true,
        description: "The document's title. Null when `documentId` is.",
        resolve: ({ document }) => document?.title,
      }),
      createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When.' }),
    }),
  })
  const ActivityPage = connectionOf('CompanyActivity', Activity)

  const Person = builder.objectRef<Company['people'][number]>('CompanyPerson').implement({
    description: 'Someone who asked for access, or opened a document.',
    fields: (t) => ({
      userId: t.exposeID('userId', {
        description: 'Pass it to `accessRequests` for their grants.',
      }),
      email: t.exposeString('email', { description: 'An address that they verified.' }),
    }),
  })

  const CompanyType = builder.objectRef<Company>('Company').implement({
    description: 'The people at one mail domain, or one user of a public mail provider.',
    fields: (t) => ({
      id: t.exposeID('id', { description: "The domain, or that user's id." }),
      name: t.exposeString('name', { description: "The domain, or that user's address." }),
      statedName: t.exposeString('statedName', {
        nullable: true,
        description: 'What its latest request gave as the company.',
      }),
      people: t.expose('people', { type: [Person], description: 'By address.' }),
      pendingRequests: t.exposeInt('pendingRequests', { description: 'How many wait.' }),
      activeGrants: t.exposeInt('activeGrants', { description: 'How many hold now.' }),
      lastActiveAt: t.expose('lastActiveAt', {
        type: 'DateTime',
        nullable: true,
        description: 'When one of them last read or downloaded a document.',
      }),
      activity: t.field({
        type: ActivityPage,
        description: 'From the audit log, newest first.',
        args: {
          kinds: t.arg({ type: [Kind], description: 'Default: `READ` and `DOWNLOAD`.' }),
          first: t.arg.int(FIRST),
          after: t.arg.string(AFTER),
        },
        resolve: (company, query, { services, visit }) =>
          services.companies(visit).activity(company, query),
      }),
    }),
  })
  const CompanyPage = connectionOf('Company', CompanyType)

  builder.queryFields((t) => ({
    companies: t.field({
      type: CompanyPage,
      description: 'Those who asked for access or opened a document, by name.',
      authScopes: DECIDERS,
      args: {
        search: t.arg.string({ description: 'A part of an address or of a stated name.' }),
        first: t.arg.int(FIRST),
        after: t.arg.string(AFTER),
      },
      resolve: (_root, query, { services, visit }) => services.companies(visit).list(query),
    }),

    company: t.field({
      type: CompanyType,
      description: 'One company.',
      authScopes: DECIDERS,
      args: { id: t.arg.id({ required: true, description: "The company's id." }) },
      resolve: (_root, { id }, { services, visit }) => services.companies(visit).find(id),
    }),
  }))
}
