import type { Child } from 'hono/jsx'
import { parseEmail } from '../../core/text/email-address.js'
import type { Listing } from '../../documents/controller.js'
import type { StoredDocument } from '../../documents/document.js'
import { expiryOf } from '../../documents/records/dates.js'
import { fieldsOf, linkOf, RECORD_KINDS, type RecordKind } from '../../documents/records/kinds.js'
import { isInPlace, linkedFrom } from '../../documents/records/claims.js'
import { Prose } from '../documents/prose.js'
import { Badge, DescriptionList, Table, type Tone } from '../parts/blocks.js'
import { groupBy } from '../parts/format.js'
import { Icon } from '../parts/icons.js'
import type { View } from '../parts/view.js'
import { documentPath } from '../paths.js'

interface Records {
  records: StoredDocument[]
}

/** The viewer's own, which are all that a record may link to. */
interface Listings {
  listings: Listing[]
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
  listings = [],
}: Partial<Listings> & {
  document: StoredDocument
  omit?: string[]
}): View {
  const fields = document.record ? fieldsOf(document.record.kind) : []
  const items = fields
    .filter(([name]) => !omit.includes(name))
    .map(([name, { label }]): [string, Child] => [label, shown(name, valuesOf(document)[name])])
  const label = document.record && linkOf(document.record.kind)?.label
  const linked = linkedFrom(document, listings)
  if (label && linked) items.push([label, <Backing listing={linked} />])
  return <DescriptionList items={items} />
}

/** A locked document's page is where access to it is asked for. */
function Backing({ listing, children }: { listing: Listing; children?: Child }): View {
  return (
    <a class="backing" href={documentPath(listing.id)}>
      <Icon name={listing.locked ? 'lock' : 'file'} />
      <span>
        {listing.locked && <span class="unseen">Locked: </span>}
        {children ?? listing.title}
      </span>
    </a>
  )
}

export function Certifications({ records, listings }: Records & Listings): View {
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
            <RecordDetails
              document={document}
              listings={listings}
              omit={['name', 'status', 'description']}
            />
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

const CONTROLS_AT_FIRST = 6

export function Controls({ records, listings }: Records & Listings): View {
  const groups = groupBy(records, (one) => valuesOf(one).group?.toLowerCase() ?? '')
  const list = (some: StoredDocument[]): View => (
    <ul>{some.map((document) => Control(document, linkedFrom(document, listings)))}</ul>
  )
  return (
    <div class="control-groups">
      {groups.map(([, controls]) => (
        <section class="category">
          <h3 dir="auto">
            {controls[0]?.record?.fields.group ?? 'General'}{' '}
            <span class="count">{controls.length}</span>
          </h3>
          {list(controls.slice(0, CONTROLS_AT_FIRST))}
          {controls.length > CONTROLS_AT_FIRST && (
            <details>
              <summary>Show {controls.length - CONTROLS_AT_FIRST} more</summary>
              {list(controls.slice(CONTROLS_AT_FIRST))}
            </details>
          )}
        </section>
      ))}
    </div>
  )
}

function Control(document: StoredDocument, evidence?: Listing): View {
  const { name, status, description } = valuesOf(document)
  const isTicked = isInPlace(status)
  return (
    <li class="control">
      <span class={isTicked ? 'control-mark ticked' : 'control-mark'}>
        {isTicked && <Icon name="check" />}
      </span>
      <div>
        <p dir="auto">
          {name}{' '}
          {status && !isTicked ? (
            <Badge>{status}</Badge>
          ) : (
            <span class="unseen">({isTicked ? 'in place' : 'status not stated'})</span>
          )}
        </p>
        {description && (
          <p class="hint" dir="auto">
            {description}
          </p>
        )}
      </div>
      {evidence && (
        <Backing listing={evidence}>
          Evidence<span class="unseen">: {evidence.title}</span>
        </Backing>
      )}
    </li>
  )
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
