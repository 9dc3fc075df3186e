import type { Child } from 'hono/jsx'
import type { Page } from '../../core/database/paging.js'
import type { Visibility } from '../../documents/document.js'
import type { PageContext } from '../page-context.js'
import { Icon, type IconName } from './icons.js'
import type { View } from './view.js'

export type Tone = 'good' | 'warn' | 'bad' | 'plain'

export function Badge(props: { tone?: Tone; icon?: IconName; children: Child }): View {
  return (
    <span class={`badge ${props.tone ?? 'plain'}`}>
      {props.icon && <Icon name={props.icon} />}
      {props.children}
    </span>
  )
}

export const LEVEL_NAMES: Record<Visibility, string> = {
  public: 'Public',
  members: 'Members',
  restricted: 'Under NDA',
  staff: 'Staff only',
}

export function Level({ visibility, locked }: { visibility: Visibility; locked?: boolean }): View {
  if (visibility === 'public') return <></>
  return (
    <Badge tone={locked ? 'warn' : 'good'} icon={locked ? 'lock' : 'unlock'}>
      <span class="unseen">{locked ? 'Locked: ' : 'Open to you: '}</span>
      {LEVEL_NAMES[visibility]}
    </Badge>
  )
}

export function Panel(props: { id?: string; title: string; intro?: Child; children: Child }): View {
  return (
    <section class="panel" id={props.id}>
      <header>
        <h2>{props.title}</h2>
        {props.intro && <p class="muted">{props.intro}</p>}
      </header>
      {props.children}
    </section>
  )
}

export function Empty({ icon, children }: { icon: IconName; children: Child }): View {
  return (
    <div class="empty">
      <Icon name={icon} />
      <p>{children}</p>
    </div>
  )
}

/** On a phone, each row becomes a card whose cells carry their column's name. */
export function Table(props: { label: string; columns: string[]; rows: Child[][] }): View {
  const { label, columns, rows } = props
  return (
    <div class="table">
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((name) => (
              <th scope="col">{name || <span class="unseen">Actions</span>}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr>
              {cells.map((cell, index) => (
                <td data-label={columns[index]}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}

export function DescriptionList({ items }: { items: [label: string, value: Child][] }): View {
  return (
    <dl class="facts">
      {items.map(
        ([label, value]) =>
          value && (
            <div>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  )
}

/** Shown this once. A script adds a button that copies it. */
export function Secret({ children }: { children: string }): View {
  return (
    <div class="secret" data-copy>
      <code>{children}</code>
    </div>
  )
}

export function NextPage({ ctx, page }: { ctx: PageContext; page: Page<unknown> }): View {
  if (!page.hasNextPage) return <></>
  const { searchParams } = new URL(ctx.http.req.url)
  searchParams.set('after', page.endCursor ?? '')
  return (
    <a class="button more" href={`?${searchParams.toString()}`}>
      Next page <Icon name="arrow" />
    </a>
  )
}
