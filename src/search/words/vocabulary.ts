/**
 * Words that visitors and policies use for the same thing, one group a line. Other forms of a word
 * (share, shared, sharing) need no entry. The `search.synonyms` option adds groups.
 */
export const FIELD_VOCABULARY: string[][] = `
  data, information, info, details
  2fa, mfa, two-factor, multi-factor, multifactor, two-step, second factor
  sso, single sign-on, saml, openid connect, oidc
  login, log in, logon, sign in, signin, authenticate
  password, passphrase, credentials
  sign up, signup, register, registration, create account
  subprocessor, sub-processor, vendor, supplier, service provider, processor
  third party, 3rd party, other companies, other people, others, outside parties, partners, affiliates
  share, disclose, disclosure, give, given, transfer, reveal
  sell, sold, sale, rent
  collect, gather, obtain, record, capture
  store, storage, save, host, hold, held
  keep, kept, retain, retention
  delete, erase, erasure, remove, destroy, destruction, purge, wipe, disposal
  cancel, cancellation, terminate, close account, deactivate
  see, view, visible, access, look
  correct, edit, update, modify, rectify, change
  export, download, portability, copy
  secure, safe, protect, safeguard, safety
  encrypt, cryptography, cryptographic, tls, ssl, aes
  breach, hack, hacker, leak, compromise, unauthorized access, stolen, steal, security incident
  vulnerability, security flaw, security bug, weakness, cve
  pentest, pen test, penetration test
  bug bounty, responsible disclosure, coordinated disclosure
  malware, virus, antivirus, anti-malware, ransomware
  patch, security update, hotfix
  backup, back up, snapshot
  disaster recovery, business continuity, bcp, failover
  uptime, availability, downtime, outage, sla, service level
  audit, assessment, attestation
  certification, certified, certificate, accredited
  soc2, soc 2
  iso27001, iso 27001
  compliant, compliance, comply
  gdpr, general data protection regulation
  ccpa, california consumer privacy act
  dpa, data processing agreement, data processing addendum
  nda, non-disclosure agreement, confidentiality agreement
  pii, personal data, personal information, personally identifiable
  anonymous, anonymize, anonymise, de-identify, deidentify, pseudonymize, aggregate
  employee, staff, personnel, worker, workforce
  background check, screening, vetting, reference check
  offboard, leaver, termination of employment
  onboard, new hire, joiner
  laptop, workstation, endpoint
  datacenter, data center, data centre
  location, geolocation, gps, geographic, whereabouts
  device, phone, smartphone, mobile, tablet
  website, site
  photo, picture, image, camera
  microphone, audio, voice
  contacts, address book, contact list
  email, e-mail
  social media, social network, facebook, twitter, instagram
  track, cookie, pixel, beacon
  ad, advertise, advertisement, marketing, promotional
  opt out, unsubscribe, withdraw consent
  consent, permission
  notify, notice, notification, alert
  child, children, kid, minor, underage
  police, law enforcement, government, authorities, subpoena, court order, warrant
  pay, paid, payment, billing, credit card, purchase
  price, cost, fee, charge
  refund, money back, reimburse
  health, medical
  dna, genetic
  ai, artificial intelligence, machine learning, llm
  usa, united states
  eu, european union, europe, eea
`
  .trim()
  .split('\n')
  .map((line) => line.split(','))
