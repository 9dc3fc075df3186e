export interface RecordField {
  /** Stands before the value in the record's text, and is a column's name. */
  label: string
  /** Other names that people give the column. */
  aliases?: string[]
  required?: true
}

interface RecordKindSpec {
  singular: string
  /** The name of its file and of its YAML key, and the start of its ids. */
  slug: string
  /** The first is the record's name. */
  fields: Record<string, RecordField>
}

/** The structured facts of a trust center. Each record is a document of its own. */
export const RECORD_KINDS = {
  certification: {
    singular: 'Certification',
    slug: 'certifications',
    fields: {
      name: { label: 'Certification', aliases: ['standard', 'framework'], required: true },
      status: { label: 'Status' },
      issuer: { label: 'Issuer', aliases: ['auditor', 'issued by'] },
      issued: { label: 'Issued', aliases: ['issue date', 'date', 'issued on'] },
      expires: { label: 'Expires', aliases: ['expiry', 'expiry date', 'valid until'] },
      description: { label: 'Description', aliases: ['scope'] },
    },
  },
  subprocessor: {
    singular: 'Subprocessor',
    slug: 'subprocessors',
    fields: {
      name: {
        label: 'Subprocessor',
        aliases: ['vendor', 'company', 'provider', 'entity'],
        required: true,
      },
      purpose: { label: 'Purpose', aliases: ['service', 'services', 'description'] },
      location: { label: 'Location', aliases: ['country', 'region'] },
      data: { label: 'Data processed' },
      website: { label: 'Website' },
    },
  },
  dataPractice: {
    singular: 'Data practice',
    slug: 'data-practices',
    fields: {
      name: {
        label: 'Data collected',
        aliases: ['data', 'data practice', 'category', 'data type'],
        required: true,
      },
      purpose: { label: 'Purpose' },
      legalBasis: { label: 'Legal basis' },
      retention: { label: 'Retention', aliases: ['retention period', 'kept for'] },
      sharedWith: { label: 'Shared with', aliases: ['recipients'] },
    },
  },
  faq: {
    singular: 'FAQ',
    slug: 'faqs',
    fields: {
      question: { label: 'Question', aliases: ['q'], required: true },
      answer: { label: 'Answer', aliases: ['a'], required: true },
    },
  },
  contact: {
    singular: 'Contact',
    slug: 'contacts',
    fields: {
      name: { label: 'Contact', aliases: ['team'], required: true },
      purpose: { label: 'Purpose', aliases: ['role', 'topic'] },
      email: { label: 'Email', aliases: ['email address'] },
      phone: { label: 'Phone', aliases: ['telephone'] },
      address: { label: 'Address' },
      website: { label: 'Website' },
    },
  },
} as const satisfies Record<string, RecordKindSpec>

export type RecordKind = keyof typeof RECORD_KINDS
export const RECORD_KIND_NAMES = Object.keys(RECORD_KINDS) as RecordKind[]

export function fieldsOf(kind: RecordKind): [name: string, field: RecordField][] {
  return Object.entries<RecordField>(RECORD_KINDS[kind].fields)
}
