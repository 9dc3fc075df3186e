import type { Child } from 'hono/jsx'
import { parseEmail } from '../../core/text/email-address.js'
import type { StoredDocument } from '../../documents/document.js'
import { expiryOf } from '../../documents/records/dates.js'
import { fieldsOf, RECORD_KINDS, type RecordKind } from '../../documents/records/kinds.js'
import { Prose } from '../documents/prose.js'
import { Badge, DescriptionList, Table, type Tone } from '../parts/blocks.js'
import { Icon } from '../parts/icons.js'
import type { View } from '../parts/view.js'

interface Records {
  records: StoredDocument[]
}

const valuesOf = ({ record }: StoredDocument): Record<string, string | undefined> =>
  record?.fields ?? {}

/** A field's value, as a link if it is an address that is safe to follow. */
function shown(name: string, value: string | undefined): Child {
  if (!value) return null
  const email = name === 'email' && parseEmail(value)
  if (email) return <a href={`mailto:${encodeURIComponent(email).replace('%40', '@')}`}>{value}</a>
  if (name !== 'website' || !/^https?:\/\/\S+$/i.test(value)) return value
  return <a href={value}>{value.replace(/^https?:\/\/|\/$/gi, '')}</a>
}

export function RecordDetails({
  document,
  omit = [],
}: {
  document: StoredDocument
  omit?: string[]
}): View {
  const fields = document.record ? fieldsOf(document.record.kind) : []
  const items = fields
    .filter(([name]) => !omit.includes(name))
    .map(([name, { label }]): [string, Child] => [label, shown(name, valuesOf(document)[name])])
  return <DescriptionList items={items} />
}

export function Certifications({ records }: Records): View {
  return (
    <ul class="tiles">
      {records.map((document) => {
        const { name = '', status, description } = valuesOf(document)
        const tone = toneOf(document)
        return (
          <li class="tile">
            <div class="tile-top">
              <span class={`seal ${tone}`} aria-hidden="true">
                {sealText(name).map((line) => (
                  <span>{line}</span>
                ))}
              </span>
              {status && (
                <Badge tone={tone} icon={tone === 'good' ? 'check' : undefined}>
                  {status}
                </Badge>
              )}
            </div>
            <h3>{name}</h3>
            {description && <p class="muted">{description}</p>}
            <RecordDetails document={document} omit={['name', 'status', 'description']} />
          </li>
        )
      })}
    </ul>
  )
}

/** A green tick is a claim, so only a status that plainly says so gets one, and only until it expires. */
function toneOf(document: StoredDocument): Tone {
  const { status = '' } = valuesOf(document)
  const expiry = document.record && expiryOf(document.record)
  if (expiry !== 'current') return expiry === 'expired' ? 'warn' : 'plain'
  return /^(active|certified|compliant|attested|audited|current|valid|completed?)$/i.test(status)
    ? 'good'
    : 'plain'
}

function sealText(name: string): string[] {
  const words = name.match(/[\p{L}\p{N}]+/gu) ?? []
  const [first = '', second = ''] = words
  if (first.length <= 5) return /^[\p{Lu}\d]{1,5}$/u.test(second) ? [first, second] : [first]
  return [
    words
      .slice(0, 3)
      .map(([letter]) => letter)
      .join(''),
  ]
}

/** Leaves out the columns that no record fills. */
export function RecordTable({ kind, records }: Records & { kind: RecordKind }): View {
  const fields = fieldsOf(kind).filter(([name]) => records.some((one) => valuesOf(one)[name]))
  return (
    <div class="surface">
      <Table
        label={`${RECORD_KINDS[kind].singular}s`}
        columns={fields.map(([, { label }]) => label)}
        rows={records.map((one) => fields.map(([name]) => shown(name, valuesOf(one)[name])))}
      />
    </div>
  )
}

export function Faqs({ records }: Records): View {
  return (
    <div class="surface faqs">
      {records.map(({ title, blocks }) => (
        <details>
          <summary>{title}</summary>
          <Prose blocks={blocks.slice(1)} />
        </details>
      ))}
    </div>
  )
}

export function Contacts({ records, url }: Records & { url: string | undefined }): View {
  if (records.length === 0) {
    return (
      <a class="button" href={url}>
        <Icon name="mail" /> Contact us
      </a>
    )
  }
  return (
    <ul class="tiles">
      {records.map((document) => (
        <li class="tile">
          <span class="emblem">
            <Icon name="mail" />
          </span>
          <h3>{valuesOf(document).name}</h3>
          <p class="muted">{valuesOf(document).purpose}</p>
          <RecordDetails document={document} omit={['name', 'purpose']} />
        </li>
      ))}
    </ul>
  )
}
