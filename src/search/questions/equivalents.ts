/**
 * Wordings that can stand for one another in a question without changing its answer, one group a
 * line. The search vocabulary is far too loose for that: it has TLS with AES. Inflections need no entry.
 */
export const EQUIVALENTS: string[][] = `
  how often, how frequently, how regularly, at what frequency, with what frequency, at what interval, what is the frequency of, what the frequency of
  how quickly, how fast, how soon, how long does it take, how long does it take you to, within what timeframe, in what timeframe, within what time frame
  how long, for how long
  how many, what number of, what is the number of, what the number of
  how, in what way, by what means, what the way, what do you do to
  what, which
  who, whom
  not, dont, doesnt, isnt, arent, didnt, wont, havent, hasnt
  must, require, mandatory, mandate, compulsory, obligatory, oblige, have to, has to, need to
  can, able to, is it possible to, is it possible for, have the ability to
  allow, permit
  prohibit, forbid, forbidden, ban
  offer, support, available
  provide, supply
  all, every, each
  only, solely, exclusively
  and, &, as well as
  before, prior to, ahead of, in advance of
  at least, no less than, a minimum of
  at most, no more than, a maximum of
  regularly, regular, periodically, periodic, routinely, on a regular basis, on a periodic basis, at regular intervals, on a regular schedule
  annually, annual, yearly, every year, each year, once a year, once per year, every 12 months, on an annual basis
  quarterly, every quarter, each quarter, once a quarter, every 3 months, on a quarterly basis
  monthly, every month, each month, once a month, on a monthly basis
  weekly, every week, each week, once a week, on a weekly basis
  daily, every day, each day, once a day, on a daily basis
  24 7, around the clock, at all hours
  at any time, anytime, whenever we like, whenever we want
  automatically, automatic, automated
  remote, remotely
  logical, logically
  fully, completely
  %, percent, per cent
  1, one
  2, two, ii
  3, three, iii
  4, four
  5, five
  6, six
  7, seven
  10, ten
  12, twelve
  30, thirty
  90, ninety
  customer, we, us, our, i, me, my
  data, information, info, customer data, customer information, customer info, client data, our data, our information, our info, my data, my information, my info, tenant data
  their own data, your data, your information
  personal data, personal information, personal info, pii, personally identifiable information
  phi, protected health information
  cardholder data, credit card data, payment card data, credit card details, card details, card data, credit card information
  employee, staff, staff members, personnel, workforce, your people, people who work for you
  administrator, admin
  developer, dev
  supplier, vendors
  subprocessor, sub processor
  third party, 3 rd party
  dpo, data protection officer
  ciso, chief information security officer
  law enforcement, police
  application, app
  database, db
  production, prod
  data center, data centre, datacenter, datacentre
  hard disk, hard drive
  email, e mail
  usa, the us, the u s, united states
  eu, european union
  uk, united kingdom
  onsite, on site
  offsite, off site
  on premises, on premise, on prem
  at rest, when stored, while stored, in storage, on disk
  in transit, in motion, in flight, during transmission, when transmitted, while in transit
  encrypt, encryption
  encryption key, cryptographic key
  delete, deletion, erase, erasure, purge, wipe
  keep, kept, retain, retention
  store, storage
  sell, sold
  send, sent
  write, written
  hold, held
  pay, paid
  notify, inform, tell, told, notification
  protect, protection, safeguard, defend
  prevent, prevention, stop
  separate, separation, segregate, segregation
  rotate, rotation
  expire, expiry, expiration
  revoke, revocation
  approve, approval, sign off
  assess, assessment, evaluate, evaluation
  fix, remediate, remediation
  detect, detection
  terminate, termination
  verify, verification
  certify, certification
  comply, compliant, compliance
  insure, insurance
  process, procedure
  program, programme
  license, licence
  authorize, authorise
  anonymize, anonymise, anonymization, anonymisation
  backup, back up, take backups, make backups
  sign, enter into
  tabletop exercise, tabletop drill
  temp, temporary staff, temporary worker
  login, log in, log on, logon, sign in, signin
  subscribe, sign up for
  information security, infosec, cybersecurity, cyber security
  vulnerability, vuln, security vulnerability, security flaw, security hole
  vulnerability scan, scan for vulnerabilities, scan for vulns, vuln scan
  pentest, pen test, penetration test
  background check, background screening, background verification
  bug bounty, bug bounty program, bug bounty programme
  breach, data breach, security breach
  antivirus, anti virus, anti malware, antimalware
  cyber insurance, cyber liability insurance, cybersecurity insurance, cyber insurance coverage
  mfa, 2 fa, multi factor authentication, multifactor authentication, two factor authentication, two factor, multi factor, two step verification, a second factor
  sso, single sign on, single signon
  iso, iso iec
  ai, artificial intelligence
  nda, non disclosure agreement, nondisclosure agreement, confidentiality agreement
  dpa, data processing agreement, data processing addendum
  baa, business associate agreement
  scc, standard contractual clauses
  bcr, binding corporate rules
  sla, service level agreement
  dsar, data subject access request, subject access request
  dpia, data protection impact assessment
  gdpr, general data protection regulation
  ccpa, california consumer privacy act
  hipaa, health insurance portability and accountability act
  pci, pci dss, payment card industry data security standard
  rto, recovery time objective
  rpo, recovery point objective
  disaster recovery, dr
  business continuity plan, bcp, continuity plan
  incident response, ir
  rca, root cause analysis, postmortem, post mortem
  outage, downtime
  high availability, ha
  spof, single point of failure
  tls, transport layer security
  hsts, http strict transport security
  csp, content security policy
  vpn, virtual private network
  waf, web application firewall
  dmz, demilitarized zone, demilitarised zone
  ddos, distributed denial of service
  dlp, data loss prevention
  ids, intrusion detection system
  edr, endpoint detection and response
  siem, security information and event management
  mdm, mobile device management
  kms, key management service, key management system
  hsm, hardware security module
  byok, bring your own key, bring our own keys, bring our own encryption keys
  fde, full disk encryption
  rbac, role based access control
  iam, identity and access management
  pam, privileged access management
  scim, system for cross domain identity management
  isms, information security management system
  tprm, third party risk management
  sdlc, software development lifecycle, software development life cycle
  sast, static application security testing, static analysis, static code analysis
  dast, dynamic application security testing, dynamic analysis
  sbom, software bill of materials
  iac, infrastructure as code
  xss, cross site scripting
  csrf, cross site request forgery
  sqli, sql injection
  os, operating system
  qa, quality assurance
  cctv, video surveillance
  aws, amazon web services
  gcp, google cloud, google cloud platform
  wcag, web content accessibility guidelines
  vpat, voluntary product accessibility template
  perform, conduct, carry out, carried out, run, operate, done
  have, has, had, maintain, carry, implement, in place, exist
  use, utilize, utilise, make use of
  get, receive, obtain
`
  .trim()
  .split('\n')
  .map((line) => line.split(',').map((one) => one.trim()))
