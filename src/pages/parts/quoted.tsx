import type { Child } from 'hono/jsx'
import type { QuotedTable, QuoteLayout } from '../../documents/quote-layout.js'
import type { View } from './view.js'

/** A quote's own words, with its rows as a table. */
export function Quoted({ quote, table }: { quote: string } & QuoteLayout): View {
  return <blockquote dir="auto">{table ? <QuotedRows table={table} /> : quote}</blockquote>
}

export function QuotedRows({
  table: { before, columns, rows, after },
  mark = (text) => text,
}: {
  table: QuotedTable
  mark?: (text: string) => Child
}): View {
  const width = Math.max(columns.length, ...rows.map(({ length }) => length))
  return (
    <div class="quoted-rows">
      {before && <p>{mark(before)}</p>}
      <table>
        <Headings columns={columns} />
        <tbody>
          {rows.map((cells) => (
            <tr>
              {cells.map((cell, at) => (
                <td data-label={columns[at]} colspan={cells.length === 1 ? width : undefined}>
                  {mark(cell)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {after && <p>{mark(after)}</p>}
    </div>
  )
}

export function Headings({ columns }: { columns: string[] }): View {
  if (!columns.some(Boolean)) return <></>
  return (
    <thead>
      <tr>{columns.map((name) => (name ? <th scope="col">{name}</th> : <td />))}</tr>
    </thead>
  )
}

export function titleWithPage({ title, page }: { title: string } & QuoteLayout): string {
  return page ? `${title}, page ${page}` : title
}
