/**
 * Each address that asked for access, and each verified one that opened a document. Requests are
 * made only from verified addresses, and outlive their accounts.
 */
const ADDRESSES = `
  SELECT "userId", email FROM access_requests
  UNION
  SELECT id, email FROM users
  WHERE "emailVerified" AND (
    SELECT true FROM audit_events
    WHERE "userId" = users.id AND action IN ('document_viewed', 'document_downloaded') LIMIT 1
  )`

export const DOMAINS = `
  SELECT split_part(email, '@', 2) AS domain FROM access_requests
  UNION SELECT split_part(email, '@', 2) FROM users WHERE "emailVerified"`

/** $1: the domains of public mail providers, whose users each stand alone. */
const COMPANIES = `
  WITH addresses AS (${ADDRESSES}),
  people AS (
    SELECT "userId", email, split_part(email, '@', 2) AS domain,
      split_part(email, '@', 2) = ANY($1::text[]) AS alone
    FROM addresses
  ),
  companies AS (
    SELECT CASE WHEN alone THEN "userId" ELSE domain END AS id,
      min(CASE WHEN alone THEN email ELSE domain END) AS name,
      array_agg("userId" ORDER BY email) AS "userIds",
      array_agg(email ORDER BY email) AS emails
    FROM people GROUP BY 1
  )`

/** $2: one company's id. $3: a part of a name. $4: the id to start after. $5: how many. */
export const COMPANY_PAGE = `${COMPANIES}
  SELECT * FROM companies
  WHERE ($2::text IS NULL OR id = $2)
    AND ($3::text IS NULL OR strpos(array_to_string(emails, ' '), lower($3)) > 0 OR "userIds" && ARRAY(
      SELECT "userId" FROM access_requests WHERE strpos(lower(company), lower($3)) > 0
    ))
    AND ($4::text IS NULL OR (name, id) > (SELECT name, id FROM companies WHERE id = $4))
  ORDER BY name, id LIMIT $5`

/**
 * $1: user ids. $2: kinds. $3: the id to start below. $4: how many. It takes the newest few of each
 * person and kind from the index audit_events_documents_idx, so the size of the log does not matter.
 */
export const ACTIVITY = `
  SELECT event.id::text AS id, "userId", kind, "documentId",
    (extract(epoch FROM "createdAt") * 1000)::float8 AS at
  FROM unnest($1::text[]) AS person, unnest($2::text[]) AS kind, LATERAL (
    SELECT id, "userId", details->>'documentId' AS "documentId", "createdAt"
    FROM audit_events
    WHERE action IN ('document_viewed', 'document_downloaded')
      AND "userId" = person AND coalesce(details->>'via', 'download') = kind
      AND id < coalesce($3::bigint, 9223372036854775807)
    ORDER BY id DESC LIMIT $4
  ) AS event
  ORDER BY event.id DESC LIMIT $4`
