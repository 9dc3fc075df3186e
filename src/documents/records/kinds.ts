import { squeeze } from '../fields.js'

export interface RecordField {
  /** Stands before the value in the record's text, and is a column's name. */
  label: string
  /** Other names that people give the column, the best first. One word also counts in a longer heading. */
  aliases?: string[]
  required?: true
}

interface RecordKindSpec {
  singular: string
  /** The name of its file and of its YAML key, and the start of its ids. */
  slug: string
  /** The first is the record's name. */
  fields: Record<string, RecordField>
  /** Names a document that backs it. That is no field, since not every reader may know of it. */
  link?: RecordLink
}

export interface RecordLink {
  name: string
  label: string
}

/** The structured facts of a trust center. Each record is a document of its own. */
export const RECORD_KINDS = {
  certification: {
    singular: 'Certification',
    slug: 'certifications',
    link: { name: 'report', label: 'Report' },
    fields: {
      name: {
        label: 'Certification',
        aliases: [
          'certificate',
          'standard',
          'framework',
          'attestation',
          'accreditation',
          'compliance program',
        ],
        required: true,
      },
      status: { label: 'Status', aliases: ['state'] },
      issuer: {
        label: 'Issuer',
        aliases: [
          'auditor',
          'issued by',
          'audited by',
          'certified by',
          'assessed by',
          'body',
          'assessor',
          'registrar',
          'authority',
          'firm',
          'issuing organization',
        ],
      },
      issued: {
        label: 'Issued',
        aliases: [
          'issue date',
          'issued on',
          'issue',
          'issuance',
          'valid from',
          'certified on',
          'certified since',
          'certification date',
          'certificate date',
          'date of certification',
          'date certified',
          'effective',
          'awarded',
          'obtained',
          'achieved',
          'start',
          'report date',
          'date',
        ],
      },
      expires: {
        label: 'Expires',
        aliases: [
          'expiry',
          'expiry date',
          'expiration',
          'valid until',
          'valid to',
          'valid through',
          'valid thru',
          'valid till',
          'end',
          'renewal',
        ],
      },
      description: { label: 'Description', aliases: ['scope', 'coverage', 'summary'] },
    },
  },
  subprocessor: {
    singular: 'Subprocessor',
    slug: 'subprocessors',
    fields: {
      name: {
        label: 'Subprocessor',
        aliases: [
          'vendor',
          'supplier',
          'processor',
          'subcontractor',
          'provider',
          'third party',
          'party',
          'company',
          'entity',
          'organization',
          'organisation',
          'affiliate',
        ],
        required: true,
      },
      purpose: {
        label: 'Purpose',
        aliases: [
          'function',
          'service',
          'activity',
          'role',
          'description',
          'use',
          'use case',
          'used for',
          'usage',
          'subject matter',
          'nature',
          'task',
          'reason',
          'why',
          'processing',
        ],
      },
      location: {
        label: 'Location',
        aliases: [
          'country',
          'region',
          'jurisdiction',
          'where',
          'located',
          'residency',
          'data center',
          'data centre',
          'hosted in',
          'based in',
          'territory',
          'headquarters',
          'hq',
        ],
      },
      data: { label: 'Data processed', aliases: ['information', 'pii'] },
      website: { label: 'Website', aliases: ['web site', 'homepage', 'web address', 'link'] },
    },
  },
  dataPractice: {
    singular: 'Data practice',
    slug: 'data-practices',
    fields: {
      name: {
        label: 'Data collected',
        aliases: [
          'data',
          'data practice',
          'data type',
          'information',
          'what we collect',
          'category',
        ],
        required: true,
      },
      purpose: {
        label: 'Purpose',
        aliases: ['why', 'use', 'used for', 'how we use it', 'usage', 'reason'],
      },
      legalBasis: { label: 'Legal basis', aliases: ['basis', 'bases', 'ground', 'justification'] },
      retention: {
        label: 'Retention',
        aliases: [
          'retention period',
          'kept for',
          'how long',
          'retained',
          'storage period',
          'duration',
        ],
      },
      sharedWith: {
        label: 'Shared with',
        aliases: [
          'recipient',
          'disclosed to',
          'who we share it with',
          'third parties',
          'disclosure',
        ],
      },
    },
  },
  faq: {
    singular: 'FAQ',
    slug: 'faqs',
    fields: {
      question: { label: 'Question', aliases: ['q', 'faq'], required: true },
      answer: { label: 'Answer', aliases: ['a', 'response', 'reply'], required: true },
    },
  },
  contact: {
    singular: 'Contact',
    slug: 'contacts',
    fields: {
      name: { label: 'Contact', aliases: ['team', 'department', 'person'], required: true },
      purpose: {
        label: 'Purpose',
        aliases: [
          'role',
          'topic',
          'function',
          'responsibility',
          'responsible for',
          'subject',
          'reason',
          'job title',
        ],
      },
      email: { label: 'Email', aliases: ['email address', 'mail'] },
      phone: { label: 'Phone', aliases: ['telephone', 'tel', 'mobile'] },
      address: { label: 'Address', aliases: ['office'] },
      website: { label: 'Website', aliases: ['web site', 'homepage', 'web address', 'link'] },
    },
  },
  control: {
    singular: 'Control',
    slug: 'controls',
    link: { name: 'evidence', label: 'Evidence' },
    fields: {
      name: {
        label: 'Control',
        aliases: ['control title', 'title', 'measure', 'safeguard', 'requirement', 'practice'],
        required: true,
      },
      // Second, so that a quote that is cut short still has it.
      status: {
        label: 'Status',
        aliases: ['state', 'implementation status', 'implemented', 'in place'],
      },
      group: {
        label: 'Group',
        aliases: ['category', 'control category', 'domain', 'family', 'area', 'section', 'theme'],
      },
      description: {
        label: 'Description',
        aliases: [
          'control description',
          'detail',
          'control detail',
          'control activity',
          'summary',
          'statement',
        ],
      },
    },
  },
} as const satisfies Record<string, RecordKindSpec>

export type RecordKind = keyof typeof RECORD_KINDS
export const RECORD_KIND_NAMES = Object.keys(RECORD_KINDS) as RecordKind[]

export function fieldsOf(kind: RecordKind): [name: string, field: RecordField][] {
  return Object.entries<RecordField>(RECORD_KINDS[kind].fields)
}

export function linkOf(kind: RecordKind): RecordLink | undefined {
  const spec: RecordKindSpec = RECORD_KINDS[kind]
  return spec.link
}

/** "Sub-processors 2026" names subprocessors. "Access controls FAQ" and "Controllers" name no controls. */
export function kindsNamed(name: string): RecordKind[] {
  const has = (word: string): boolean => squeeze(name).includes(word.toLowerCase())
  const kinds = RECORD_KIND_NAMES.filter((kind) => kind !== 'control' && has(kind))
  return kinds.length === 0 && has('controls') ? ['control'] : kinds
}

export const KIND_SLUGS = RECORD_KIND_NAMES.map((kind) => RECORD_KINDS[kind].slug).join(', ')
