# Topics of security reviews, most asked first. Model-written, without sight of any test question or
# of any company's documents. docs/search.md says how they are used, and how to add your own.

- name: SOC 2 report
  questions:
    - Do you have a SOC 2?
    - Has an independent auditor attested to your controls under the Trust Services Criteria?
    - SOC2 Type II attestation, SSAE 18 or ISAE 3000?
  statements:
    - A licensed accounting firm examines the design and operating effectiveness of controls annually and issues a SOC 2 Type 2 report.
    - Outside auditors check our security every year, and customers can read the resulting SOC 2 report.

- name: Encryption at rest
  questions:
    - Is my data encrypted when you store it?
    - Describe the cryptographic protection applied to customer information held in databases and file storage.
    - AES-256 at rest, TDE or volume encryption?
  statements:
    - All production datastores, volumes and object storage must be encrypted at rest using 256-bit AES.
    - Everything you save with us is scrambled on disk and unreadable without the key.

- name: Encryption in transit
  questions:
    - Is data encrypted on its way to you?
    - How is customer information protected during transmission over public networks?
    - TLS/SSL enforced for data in motion?
  statements:
    - All traffic crossing untrusted networks must be encrypted with Transport Layer Security.
    - Every connection between your browser and our servers uses HTTPS, so nobody can listen in.

- name: ISO 27001 certification
  questions:
    - Are you ISO 27001 certified?
    - Is your information security management system certified by an accredited body?
    - ISO/IEC 27001 ISMS cert and SoA available?
  statements:
    - The management system is certified to ISO/IEC 27001 and undergoes annual surveillance audits.
    - We hold the international information security certificate, ISO 27001, and will send you a copy.

- name: Penetration testing
  questions:
    - Do you get pen tests done?
    - How often does an independent firm attempt to exploit your application and infrastructure?
    - Annual third-party pentest or VAPT?
  statements:
    - An external penetration test of production systems must be performed at least once every twelve months.
    - Each year we hire ethical hackers to try to break into our product.

- name: Data location
  questions:
    - Where is my data stored?
    - List the countries in which customer information is hosted and processed.
    - Hosting region and data jurisdiction?
  statements:
    - Production data resides in facilities located in the United States.
    - Our servers are in Europe, and that is where your content lives.

- name: Breach notification to customers
  questions:
    - Will you tell us if you get hacked?
    - Within what period are clients informed of a security incident affecting their information?
    - Customer breach notice SLA, 72 hours?
  statements:
    - Affected customers must be notified without undue delay and within 72 hours of a confirmed breach.
    - If someone gets into your data, we will email you promptly and explain what happened.

- name: Single sign-on for customers
  questions:
    - Can we log in with our company accounts?
    - Does the product support federated authentication with the customer's identity provider?
    - SAML or OIDC SSO with Okta, Entra ID?
  statements:
    - The application supports single sign-on through SAML 2.0 and OpenID Connect.
    - Your team can sign in with the Google or Microsoft login they already use at work.

- name: Staff multi-factor authentication
  questions:
    - Do your employees have to use two-factor?
    - Is a second authentication factor mandatory for personnel accessing company systems?
    - MFA enforced for workforce and admins?
  statements:
    - Multi-factor authentication is required for all workforce access to production, email and source control.
    - A password alone never gets our staff in; they also need a code or security key.

- name: GDPR compliance
  questions:
    - Is your company GDPR compliant?
    - How does your organization meet its obligations under European data protection law?
    - EU GDPR and UK DPA 2018 status?
  statements:
    - Personal data of EEA and UK residents is processed in accordance with the General Data Protection Regulation.
    - We follow Europe's privacy rules and give the same protections to everyone.

- name: Subprocessor list
  questions:
    - Which other companies handle our data?
    - Identify all third parties that process customer information on your behalf.
    - Current sub-processors and fourth parties?
  statements:
    - A register of subprocessors, with each one's function and location, is maintained and published.
    - We rely on a few outside services for hosting, email and billing, and we list them all.

- name: Data retention period
  questions:
    - How long do you keep my data?
    - State the periods for which each category of customer information is retained.
    - Retention schedule and storage limitation?
  statements:
    - Records are retained only for the period set in the retention schedule or required by law.
    - We hold on to your information for as long as your account is active.

- name: Deletion after contract end
  questions:
    - What happens to our data when we cancel?
    - How soon after termination of the agreement is customer content destroyed?
    - Post-termination data purge timeline for tenants?
  statements:
    - Customer data must be permanently erased from production within 60 days of contract expiry.
    - Once you close your account, we wipe everything in it within a month.

- name: Incident response plan
  questions:
    - What do you do when there's a security incident?
    - Do you maintain documented procedures for containing and recovering from security events?
    - Formal IRP and IR playbooks?
  statements:
    - Incidents are handled through defined phases of identification, containment, eradication and recovery.
    - When something goes wrong, we follow a written plan to stop the damage and fix the cause.

- name: Backup frequency
  questions:
    - How often do you back up?
    - At what interval are copies of customer information created?
    - Backup cadence, snapshots and PITR?
  statements:
    - Production databases are backed up automatically each day, with continuous transaction log archiving.
    - We save a fresh copy of your work every few hours.

- name: Hosting provider
  questions:
    - Who hosts your service for you?
    - Is the solution operated in a public cloud or on your own infrastructure?
    - 'IaaS CSP: AWS, GCP, Azure or colo?'
  statements:
    - Production infrastructure runs on Amazon Web Services; the company operates no data centers.
    - We rent our servers from a major cloud provider instead of running our own.

- name: Staff access to customer data
  questions:
    - Can your employees see my data?
    - Under what circumstances may your personnel view client content?
    - Vendor insider access to tenant data?
  statements:
    - Personnel may access customer data only to resolve a support request or maintain the service.
    - Nobody here looks at your files unless you ask for help or something is broken.

- name: Background checks
  questions:
    - Do you screen people before hiring them?
    - Are criminal and employment history verifications completed for all personnel?
    - Pre-employment vetting, BGV or DBS?
  statements:
    - Candidates must pass a background check, as local law permits, before receiving system access.
    - We look into each new hire's identity, references and criminal record before they start.

- name: Security awareness training
  questions:
    - Do your staff get security training?
    - How often must personnel complete information security education?
    - Annual infosec awareness program, SAT completion?
  statements:
    - All workers must complete security awareness training upon hire and annually thereafter.
    - Everyone on our team takes a yearly course on keeping information safe.

- name: Data processing agreement
  questions:
    - Will you sign a DPA?
    - Do you offer contractual terms governing the processing of personal data?
    - Article 28 data processing addendum?
  statements:
    - A Data Processing Addendum is incorporated into each customer agreement involving personal data.
    - If you need a signed privacy contract covering how we handle your information, we have one ready.

- name: Disaster recovery plan
  questions:
    - What if your main site goes down completely?
    - Do you maintain documented procedures for restoring systems after a catastrophic failure?
    - DRP and DR runbooks in place?
  statements:
    - The disaster recovery plan specifies how production is rebuilt at an alternate site, in priority order.
    - If a fire or flood takes out our servers, we can bring everything back somewhere else.

- name: Business continuity plan
  questions:
    - Can your company keep running in a crisis?
    - Is there an approved program for sustaining critical operations during a disruption?
    - BCP or BCMS, ISO 22301?
  statements:
    - A business continuity plan defines how essential functions continue when facilities, staff or suppliers are unavailable.
    - We have worked out how to keep serving you through emergencies.

- name: Customer two-factor authentication
  questions:
    - Can I turn on two-factor for my account?
    - Does the application let administrators require a second factor of their end users?
    - End-user 2FA, TOTP or passkeys supported?
  statements:
    - The product offers multi-factor authentication through authenticator apps and hardware keys, enforceable per workspace.
    - You can add a one-time code from your phone as an extra step when signing in.

- name: Vulnerability scanning
  questions:
    - Do you scan your systems for weaknesses?
    - How frequently are hosts and networks assessed with automated tools for known flaws?
    - Internal and external vuln scans, Nessus or Qualys?
  statements:
    - Authenticated vulnerability scans of production infrastructure must run at least monthly.
    - Automated tools check our servers for known security holes all the time.

- name: Information security policy
  questions:
    - Do you have a written security policy?
    - Has management approved and communicated a documented information security program?
    - Formal infosec policy set or WISP?
  statements:
    - The company maintains written information security policies, approved by leadership and binding on all personnel.
    - Our security rules are written down, and everyone who works here must follow them.

- name: AI training on customer data
  questions:
    - Do you train AI on our data?
    - Is client content used to develop or improve machine learning models?
    - Tenant data used for LLM training or fine-tuning?
  statements:
    - Customer data must not be used to train machine learning models without written consent.
    - We never teach our AI with the things you write or upload.

- name: Selling personal data
  questions:
    - Do you sell my data?
    - Is personal information disclosed to others for monetary or other consideration?
    - Sale of PI to data brokers, Do Not Sell?
  statements:
    - The company does not sell, rent or trade personal information.
    - We make money from subscriptions, never by handing your details to marketers.

- name: Uptime commitment
  questions:
    - What uptime do you guarantee?
    - State the contractual level of service availability.
    - Availability SLA, how many nines?
  statements:
    - The service shall be available 99.9 percent of each calendar month, excluding scheduled maintenance.
    - We promise to keep the product up and running nearly all the time.

- name: HIPAA and health data
  questions:
    - Can we store patient information with you?
    - Will you enter a business associate agreement for protected health information?
    - HIPAA compliant, BAA for ePHI?
  statements:
    - Protected health information may be processed only under an executed Business Associate Agreement.
    - Our product is not built for medical records, so please keep them out.

- name: Payment card data
  questions:
    - Do you store credit card numbers?
    - Does your handling of cardholder data meet payment industry standards?
    - PCI DSS AoC or SAQ, PAN storage?
  statements:
    - Cardholder data is handled solely by a PCI-compliant payment processor and never stored on company systems.
    - Your card details go straight to our billing provider; we see only the last four digits.

- name: Least privilege
  questions:
    - Do staff only get the access they need?
    - Are workforce permissions limited to the minimum necessary for each job function?
    - PoLP and need-to-know enforced internally?
  statements:
    - Access is denied by default and granted by role according to the principle of least privilege.
    - People here can reach only the systems their work requires.

- name: Access reviews
  questions:
    - Do you check who still has access?
    - How often are user entitlements recertified by system owners?
    - Quarterly UAR or access recertification?
  statements:
    - System owners must review accounts and privileges quarterly and remove any no longer justified.
    - Every few months we go through who can get into what and trim the list.

- name: Offboarding
  questions:
    - What happens to access when someone quits?
    - How quickly are credentials revoked upon termination of employment?
    - Leaver deprovisioning SLA under JML?
  statements:
    - All system access must be disabled within 24 hours of a worker's separation.
    - When a person leaves the company, we shut off their accounts that same day.

- name: Patch management
  questions:
    - How do you keep servers up to date?
    - Describe the process for applying security updates to operating systems and software.
    - OS patching cadence and hotfixes?
  statements:
    - Vendor security patches must be tested and installed on production systems at least monthly.
    - We install software fixes regularly, and urgent ones right away.

- name: Vulnerability remediation deadlines
  questions:
    - How fast do you fix security holes?
    - What timeframes apply to resolving findings at each severity level?
    - Critical and high CVE remediation SLA by CVSS?
  statements:
    - Critical vulnerabilities must be remediated within 7 days, high within 30 and medium within 90.
    - The more dangerous a flaw is, the sooner we close it, the worst within days.

- name: Recovery time objective
  questions:
    - How long would it take to get back online?
    - What is the maximum targeted duration for restoring service after a disaster?
    - RTO or maximum tolerable downtime?
  statements:
    - The recovery time objective for critical systems is four hours.
    - After a major outage we aim to be running again within the day.

- name: Recovery point objective
  questions:
    - How much data could we lose in a disaster?
    - What is the maximum tolerated period of data loss after a failure?
    - Committed RPO for tenant data?
  statements:
    - The recovery point objective for customer databases is one hour.
    - At worst, the last few minutes of your changes would be gone.

- name: Tenant separation
  questions:
    - Is our data kept apart from other customers'?
    - How is client information segregated in a shared environment?
    - Multi-tenant logical isolation, row-level security?
  statements:
    - Customer records are logically separated by a tenant identifier enforced on every query.
    - Accounts share servers, but one company can never see another's content.

- name: Personal data collected
  questions:
    - What information do you collect about me?
    - Which categories of personal data does the service gather?
    - PII data elements in scope?
  statements:
    - The company collects names, email addresses, billing details and IP addresses of account holders.
    - When you sign up, we ask for your name, email and where you work.

- name: Right to erasure
  questions:
    - Can I ask you to delete my personal data?
    - How are individuals' requests for removal of their information fulfilled?
    - RTBF, Article 17 erasure requests?
  statements:
    - Personal data must be erased within 30 days of a verified request unless retention is legally required.
    - Write to us and we will forget you, removing what we know about you.

- name: Right of access
  questions:
    - Can I get a copy of what you hold about me?
    - How do you respond to individuals seeking disclosure of their personal data?
    - DSAR or subject access request process?
  statements:
    - Data subjects may obtain confirmation of processing and a copy of their personal data within one month.
    - You have the right to know what information we have on you; just ask.

- name: Data export
  questions:
    - Can we take our data with us?
    - In what formats can customers retrieve their content?
    - Bulk export, portability, vendor lock-in?
  statements:
    - Customers may export their data in a structured, machine-readable format throughout the term.
    - You can download everything as CSV or JSON whenever you like.

- name: Data ownership
  questions:
    - Who owns the data we upload?
    - Does the client retain all rights in content submitted to the service?
    - Customer content IP and title?
  statements:
    - The customer retains all right, title and interest in customer data.
    - What you put into the product stays yours.

- name: International transfers
  questions:
    - Does data get sent outside Europe?
    - Which legal mechanism safeguards cross-border transfers of personal data?
    - SCCs, IDTA, Schrems II TIA?
  statements:
    - Transfers to countries lacking an adequacy decision are governed by the Standard Contractual Clauses.
    - When your information moves abroad, EU-approved contracts keep it protected.

- name: Staff password rules
  questions:
    - How strong do employee passwords have to be?
    - State the length and complexity requirements for workforce credentials.
    - Corporate password standard, NIST 800-63B?
  statements:
    - Workforce passwords must contain at least twelve characters and be unique to each system.
    - Our team has to pick long passphrases that are hard to guess.

- name: Key management
  questions:
    - How do you look after encryption keys?
    - Describe how cryptographic keys are generated, stored and protected.
    - KMS or HSM key custody?
  statements:
    - Cryptographic keys are generated and held in a managed key service, separate from the data they protect.
    - The keys that unlock your data sit in tamper-resistant hardware that few people can use.

- name: Security logging
  questions:
    - Do you log what happens on your systems?
    - Which security-relevant events are recorded across your infrastructure?
    - Audit trail of auth and admin events?
  statements:
    - Systems must log sign-ins, privilege changes and administrative actions with user, time and source.
    - We keep a record of who did what on our servers, and when.

- name: Security monitoring and alerting
  questions:
    - Is someone watching for suspicious activity?
    - Are events centrally analyzed to detect anomalous behavior around the clock?
    - SIEM, MDR or 24x7 SecOps coverage?
  statements:
    - Logs are aggregated and correlated continuously, and anomalies alert the security team.
    - Our systems sound an alarm day or night when something looks unusual.

- name: Vendor risk assessment
  questions:
    - Do you vet your suppliers?
    - Is the security of third parties evaluated before they are engaged?
    - TPRM or VRM due diligence process?
  statements:
    - Vendors must pass a security assessment proportionate to risk before receiving company or customer data.
    - Before trusting an outside service, we check how well it protects information.

- name: Risk assessment
  questions:
    - Do you assess your security risks?
    - How often are threats formally identified and rated across the organization?
    - Annual enterprise risk assessment, ERM methodology?
  statements:
    - A risk assessment scoring likelihood and impact must be completed annually and after significant change.
    - Each year we list what could go wrong and how badly it would hurt.

- name: Secure development lifecycle
  questions:
    - How do you build security into your software?
    - Are security activities integrated into each phase of development?
    - SSDLC or DevSecOps practices followed?
  statements:
    - Security requirements must be addressed during design, implementation, testing and release.
    - Our engineers think about safety from the first sketch until a feature ships.

- name: Change management
  questions:
    - How do you control changes to production?
    - Are system modifications documented, tested and authorized before implementation?
    - Change control, CAB approval, RFCs?
  statements:
    - Every production change must be recorded, assessed for risk and approved before deployment.
    - Nothing goes live until it has been tried out and signed off.

- name: Code review
  questions:
    - Does someone else check code before it ships?
    - Is independent examination of source changes mandatory prior to merging?
    - PR peer review, four-eyes, branch protection?
  statements:
    - Each pull request requires approval from an engineer other than its author.
    - A second developer reads every change we make.

- name: Security leadership
  questions:
    - Who is in charge of security?
    - Has a named individual or team been assigned accountability for information security?
    - Dedicated CISO or infosec function?
  statements:
    - The Chief Information Security Officer is accountable for the security program.
    - We have a full-time team whose job is keeping your data safe.

- name: Cyber insurance
  questions:
    - Do you have cyber insurance?
    - State your coverage limits for data breach and network security liability.
    - Cyber liability policy limits, COI?
  statements:
    - The company maintains cyber liability insurance of at least five million dollars per claim.
    - We are insured against the costs of being hacked.

- name: Past breaches
  questions:
    - Have you ever been hacked?
    - Has your organization suffered a reportable security incident in the last three years?
    - Breach history, prior material compromises?
  statements:
    - The company has experienced no incident requiring notification of customers or regulators.
    - So far, nobody has broken in and taken customer information.

- name: Customer roles and permissions
  questions:
    - Can we control what each user can do?
    - Does the product allow administrators to assign granular privileges?
    - In-app RBAC and custom roles?
  statements:
    - The application provides administrator, member and read-only roles with configurable permissions.
    - Account owners decide who on their team can view, edit or manage things.

- name: Customer audit logs
  questions:
    - Can we see what our users did?
    - Does the product provide clients with an exportable activity history?
    - Tenant audit log, SIEM streaming?
  statements:
    - Customer administrators can view and export a log of user and configuration events.
    - Your settings page shows who signed in and what they changed.

- name: California privacy rights
  questions:
    - Do you follow California's privacy law?
    - How do you honor the rights granted by US state consumer privacy statutes?
    - CCPA and CPRA service provider status?
  statements:
    - The company acts as a service provider under the California Consumer Privacy Act.
    - If you live in California, you have extra rights over your information.

- name: Firewalls
  questions:
    - Is your network behind a firewall?
    - How is inbound and outbound traffic restricted at the network perimeter?
    - Default-deny security groups, ACLs, NGFW?
  statements:
    - Firewalls must deny all traffic except ports and protocols explicitly approved.
    - We block every connection to our servers apart from the few the product needs.

- name: Intrusion detection
  questions:
    - Would you notice someone breaking into your network?
    - Are systems deployed to identify and block malicious network or host activity?
    - IDS/IPS, HIDS or NIDS deployed?
  statements:
    - Intrusion detection sensors monitor production hosts and traffic for signs of compromise.
    - Software watches for attackers trying to get in and stops them.

- name: Malware protection
  questions:
    - Do your computers run antivirus?
    - Are workstations protected against malicious software?
    - EDR, XDR or AV on endpoints?
  statements:
    - Anti-malware software must run on all workstations and update automatically.
    - Every work laptop has a tool that catches viruses.

- name: Laptop disk encryption
  questions:
    - Are your staff's laptops encrypted?
    - Is storage on portable workforce devices cryptographically protected?
    - FDE with FileVault or BitLocker?
  statements:
    - Full-disk encryption must be enabled on every company workstation.
    - A thief who took one of our computers could not read its drive.

- name: Device management
  questions:
    - Do you manage employee computers centrally?
    - Are endpoint configurations enforced and monitored by the organization?
    - MDM or UEM, Jamf, Intune?
  statements:
    - Company devices must be enrolled in mobile device management, which enforces security settings.
    - We set up every work machine ourselves and can check that it stays locked down.

- name: Restore testing
  questions:
    - Do you check that backups work?
    - How often is restoration from backup verified?
    - Backup restore drills and integrity validation?
  statements:
    - A test restoration must be performed quarterly and its result documented.
    - We regularly practice bringing data back from our saved copies.

- name: Disaster recovery testing
  questions:
    - Do you rehearse for a major outage?
    - When were your continuity and recovery plans last exercised?
    - Annual BC/DR failover test results?
  statements:
    - Continuity and disaster recovery plans must be tested at least annually.
    - Once a year we pretend our servers are gone and time how fast we recover.

- name: Backup retention
  questions:
    - How long do you keep backups?
    - For what period are backup copies preserved before being overwritten?
    - Snapshot retention window and rotation?
  statements:
    - Backups are retained for 35 days and then expire automatically.
    - Our safety copies go back about a month.

- name: Backup encryption
  questions:
    - Do you encrypt your backups?
    - Are archived copies cryptographically protected to the same standard as live data?
    - Snapshots and DB dumps encrypted?
  statements:
    - Backup media must be encrypted before being transferred to storage.
    - The spare copies of your data are scrambled too.

- name: Offsite backups
  questions:
    - Are backups kept somewhere else?
    - Are recovery copies stored at a geographically separate location?
    - Cross-region offsite backup, 3-2-1 rule?
  statements:
    - Backups must be replicated to a region distant from the primary site.
    - We keep a second copy far away, so one disaster cannot destroy both.

- name: Data classification
  questions:
    - Do you label data by how sensitive it is?
    - Is there a scheme categorizing information and prescribing its handling?
    - Data classification tiers and labelling?
  statements:
    - Information is classified as public, internal, confidential or restricted, each with handling requirements.
    - We sort information by how private it is, and yours gets the strictest care.

- name: Staff confidentiality agreements
  questions:
    - Do your employees sign NDAs?
    - Are personnel contractually bound to protect client information?
    - Workforce NDA or non-disclosure clauses?
  statements:
    - Employees must sign a confidentiality agreement before access is granted; it survives their employment.
    - Everyone who works here promises in writing to keep your information secret.

- name: Reporting a vulnerability
  questions:
    - How do I report a security bug?
    - Is there a published channel for external researchers to disclose flaws?
    - VDP, responsible disclosure or security.txt?
  statements:
    - Vulnerability reports are accepted at the security mailbox and acknowledged within two business days.
    - Found a hole in our product? Email us the details and we will look into it.

- name: Bug bounty
  questions:
    - Do you pay people who find security bugs?
    - Do you operate a reward program for independent researchers?
    - Bug bounty on HackerOne or Bugcrowd?
  statements:
    - Valid vulnerability submissions are eligible for monetary awards according to severity.
    - We thank hackers with cash when they show us a real problem.

- name: Privileged access
  questions:
    - Who has admin rights on production?
    - How are elevated accounts restricted and supervised?
    - PAM, JIT root or sudo access?
  statements:
    - Administrative production access is limited to authorized engineers, time-bound and logged.
    - Only a handful of senior people hold the keys to our live servers.

- name: Data centre physical security
  questions:
    - How are the buildings with your servers protected?
    - Describe the physical entry controls at hosting facilities.
    - DC guards, mantraps and biometrics?
  statements:
    - Hosting facilities must have round-the-clock guards, perimeter barriers and biometric entry controls.
    - Our machines sit in locked, guarded buildings that few people may enter.

- name: Data residency choice
  questions:
    - Can we keep our data in the EU?
    - May customers select the geographic region where their content is held?
    - Data residency, sovereignty or localization options?
  statements:
    - Customers may designate a hosting region, and their data remains within it.
    - Pick Europe or America when you sign up, and your content stays there.

- name: Sharing with third parties
  questions:
    - Who do you share my information with?
    - Under what conditions is personal data disclosed to outside organizations?
    - Third-party PII disclosure, recipient categories?
  statements:
    - Personal data is disclosed only to service providers, to affiliates, or as the customer directs.
    - We pass your details along only when it is needed to run the product.

- name: Purposes of processing
  questions:
    - What do you use my data for?
    - Is personal information processed solely for specified purposes?
    - Purpose limitation, any secondary use?
  statements:
    - Personal data is processed only to deliver, secure and bill for the service.
    - We use what you give us to run your account and help you, nothing else.

- name: Cookies
  questions:
    - Does your site use cookies?
    - Which technologies does the service place on users' browsers, and why?
    - First-party cookies, local storage, session identifiers?
  statements:
    - Cookies are set to maintain authenticated sessions and store preferences.
    - We save a small file in your browser so that it remembers you.

- name: Government requests
  questions:
    - Would you give our data to the police?
    - How do you respond to demands for information from public authorities?
    - Law enforcement subpoenas, warrants, CLOUD Act?
  statements:
    - Data is disclosed to authorities only under valid, legally binding process reviewed by counsel.
    - We hand nothing to the government unless a court order forces us to.

- name: Log retention
  questions:
    - How long do you keep logs?
    - For what period are security event records preserved?
    - Audit log retention, 365 days?
  statements:
    - Security logs must be retained for at least twelve months.
    - Records of system activity stick around for a year before we discard them.

- name: Network segmentation
  questions:
    - Is your production network walled off?
    - Are networks divided into zones according to sensitivity?
    - VPC, DMZ, private subnets, microsegmentation?
  statements:
    - Production networks must be segregated from corporate networks, with databases in private subnets.
    - Our databases cannot be reached from the internet or from our office.

- name: Environment separation
  questions:
    - Are test and live systems separate?
    - Are development environments isolated from production?
    - Dev, staging, UAT and prod segregation?
  statements:
    - Development, staging and production must run in distinct accounts with separate credentials.
    - We build and try things in a different place from where customers work.

- name: Production data in testing
  questions:
    - Do you test with real customer data?
    - Is live client information prohibited in non-production environments?
    - Prod data in lower environments, synthetic fixtures?
  statements:
    - Production data must not be copied to development or test systems.
    - Our developers work with made-up records, never yours.

- name: Password storage
  questions:
    - How do you store our passwords?
    - Are user credentials protected with a one-way function?
    - 'Salted hashes: bcrypt, scrypt, Argon2?'
  statements:
    - User passwords must be salted and hashed with an adaptive algorithm, never stored in plaintext.
    - Even we cannot read your password.

- name: Denial of service protection
  questions:
    - Can you withstand a flood of traffic from attackers?
    - What safeguards mitigate volumetric attacks on availability?
    - DDoS mitigation or CDN scrubbing?
  statements:
    - An edge network absorbs and filters distributed denial-of-service traffic.
    - When someone tries to knock us offline with junk requests, we screen them out.

- name: Web application firewall
  questions:
    - Do you filter malicious web requests?
    - Is application-layer traffic inspected before it reaches the service?
    - WAF deployed with managed rulesets?
  statements:
    - Public endpoints must be fronted by a web application firewall in blocking mode.
    - A shield in front of our site turns away known attack patterns.

- name: Static code analysis
  questions:
    - Do you scan your code for security bugs?
    - Is source code automatically analyzed for weaknesses prior to release?
    - SAST in CI, CodeQL or Semgrep?
  statements:
    - Static analysis must run on every build, and severe findings block the merge.
    - Tools read our code for risky mistakes each time it changes.

- name: Dependency scanning
  questions:
    - Do you check the libraries you use?
    - How are vulnerable third-party components identified and updated?
    - SCA, Dependabot or Snyk for OSS?
  statements:
    - Software dependencies are continuously checked against vulnerability advisories and upgraded when affected.
    - We get an alert whenever an open source package we rely on has a known flaw.

- name: Common web attacks
  questions:
    - How do you stop things like SQL injection?
    - What controls defend the application against common web exploits?
    - OWASP Top 10, XSS, CSRF, SQLi?
  statements:
    - Applications must validate input, encode output and use parameterized queries.
    - We treat anything typed into our product as untrusted so it cannot run as code.

- name: Penetration test report
  questions:
    - Can we see your latest pen test results?
    - Will you provide a summary of the most recent independent security test?
    - Pentest exec summary or attestation letter?
  statements:
    - A summary of penetration test findings and their remediation is available under confidentiality terms.
    - Ask us and we will share what the outside testers found.

- name: Obtaining audit reports
  questions:
    - How do I get your audit documents?
    - What is the procedure for clients to receive compliance evidence?
    - SOC report and certs under NDA?
  statements:
    - Audit reports and certificates are released to customers and prospects who sign a non-disclosure agreement.
    - Request our compliance paperwork and we will send it over.

- name: Right to audit
  questions:
    - Can we audit you ourselves?
    - May clients or their representatives inspect your controls?
    - Customer audit rights, onsite assessment?
  statements:
    - Customers may conduct one audit per year on thirty days' written notice.
    - You are welcome to come and check how we do things, if you arrange it first.

- name: Subprocessor change notice
  questions:
    - Will you tell us before adding a new vendor?
    - Are clients notified of new subprocessors and permitted to object?
    - Sub-processor notification and objection window?
  statements:
    - Customers receive thirty days' notice of a new subprocessor and may object in writing.
    - We email you before another company starts handling your data.

- name: Data protection officer
  questions:
    - Who do I contact about privacy?
    - Have you appointed an officer responsible for data protection?
    - Named DPO or privacy lead?
  statements:
    - A Data Protection Officer oversees privacy compliance and is the contact for regulators.
    - Questions about your personal information go to our privacy team by email.

- name: Policy review
  questions:
    - How often do you update your policies?
    - Are security policies reviewed and reapproved at planned intervals?
    - Policy review cadence and version control?
  statements:
    - Each policy must be reviewed by its owner and reapproved at least annually.
    - We reread our rules every year and fix whatever is out of date.

- name: Asset inventory
  questions:
    - Do you keep track of all your equipment?
    - Is a register of hardware and software maintained with assigned owners?
    - CMDB or ITAM asset register?
  statements:
    - All information assets must be recorded in an inventory with a designated owner.
    - We keep a list of every laptop, server and app, and who looks after it.

- name: Media disposal
  questions:
    - What do you do with old hard drives?
    - How is storage media sanitized before disposal or reuse?
    - NIST 800-88 wipe, degauss, shred?
  statements:
    - Retired media must be cryptographically erased or physically destroyed.
    - Old disks and computers are wiped clean or crushed before they leave us.

- name: Support hours
  questions:
    - When can I reach support?
    - State the hours and channels through which technical assistance is offered.
    - 24/7 helpdesk, phone or chat?
  statements:
    - Technical support is provided by email and chat on business days.
    - Real people answer your messages Monday to Friday.

- name: Status page
  questions:
    - Where can I see if you're down?
    - How are customers informed of service interruptions?
    - Public status page, outage comms?
  statements:
    - Service disruptions are posted to the status page and updated until resolved.
    - If the product is having trouble, we say so online and you can subscribe for alerts.

- name: Redundancy and failover
  questions:
    - What happens if a server fails?
    - Is the architecture designed without single points of failure?
    - HA, multi-AZ, N+1, automatic failover?
  statements:
    - Production services are replicated across multiple availability zones with automatic failover.
    - We run several of everything, so when one machine dies another takes over.

- name: Limitation of liability
  questions:
    - How much are you on the hook for if things go wrong?
    - What limits apply to damages recoverable under the agreement?
    - Liability cap, super-cap, consequential loss?
  statements:
    - Aggregate liability shall not exceed fees paid in the preceding twelve months.
    - We will not owe you more than you paid us, and we do not cover lost profits.

- name: Remote access
  questions:
    - How do staff connect to your systems from outside?
    - How is remote connectivity to internal networks secured?
    - VPN, ZTNA or bastion host?
  statements:
    - Remote access to production must pass through an authenticated, encrypted gateway.
    - Our engineers reach the servers only through a private tunnel.

- name: Access approval
  questions:
    - How does an employee get access to a system?
    - Are new accounts and permissions formally requested and authorized?
    - Joiner provisioning workflow, access tickets?
  statements:
    - Access requests must be documented and approved by the system owner before provisioning.
    - Nobody gets a login here until a manager says yes.

- name: User provisioning for customers
  questions:
    - Can we add and remove users automatically?
    - Does the product synchronize accounts with the client's directory?
    - SCIM or JIT provisioning supported?
  statements:
    - The application supports automated account creation and deactivation through SCIM 2.0.
    - Remove someone from your company directory and they lose their seat with us too.

- name: Secrets management
  questions:
    - Where do you keep API keys and database passwords?
    - How are application credentials stored and kept out of source code?
    - Secrets vault, hardcoded creds scanning?
  statements:
    - Service credentials must reside in an approved secrets manager and never be committed to repositories.
    - The tokens our software needs are locked in a vault, away from the code.

- name: Key rotation
  questions:
    - How often do you change encryption keys?
    - At what interval are cryptographic keys replaced or retired?
    - DEK and KEK rotation, cryptoperiod?
  statements:
    - Encryption keys must be rotated annually and immediately upon suspected compromise.
    - We swap the keys protecting your data for new ones every year.

- name: AI features
  questions:
    - Does your product use AI?
    - Describe any machine learning functionality included in the service.
    - GenAI or LLM capabilities embedded?
  statements:
    - The service uses language models to summarize, search and draft content at the user's request.
    - Some features are powered by artificial intelligence, and we label them.

- name: AI providers
  questions:
    - Is our data sent to OpenAI or similar?
    - Which external model vendors receive customer content?
    - Third-party LLM subprocessors, foundation model APIs?
  statements:
    - Prompts are processed by contracted model providers named in the subprocessor register.
    - When you use the assistant, your text goes to an outside AI company to produce the reply.

- name: Personal devices
  questions:
    - Can staff work from their own phones or laptops?
    - Is the use of personally owned equipment for business restricted?
    - BYOD policy and MAM controls?
  statements:
    - Personally owned devices may not store customer data or connect to production.
    - Our people can check work email on their own phones only if those are locked and updated.

- name: Office entry
  questions:
    - Who can get into your offices?
    - How is physical access to corporate premises controlled?
    - Badge readers, keycards, tailgating controls?
  statements:
    - Office entry requires an individually assigned access card, and entries are logged.
    - Our doors stay locked, and only staff have a fob.

- name: Incident response exercises
  questions:
    - Do you practice handling a breach?
    - How often is the incident response plan tested?
    - IR tabletop or simulation cadence?
  statements:
    - The incident response plan must be exercised annually through a simulated scenario.
    - We run drills where the team walks through a pretend attack.

- name: Incident response team
  questions:
    - Who handles security emergencies there?
    - Are roles assigned for managing security incidents?
    - CSIRT, CERT or incident commander?
  statements:
    - A designated response team, led by an incident manager, coordinates technical, legal and communications work.
    - A trained group drops everything when there is a security problem.

- name: Incident severity
  questions:
    - How do you decide how serious an incident is?
    - Are incidents categorized and escalated according to impact?
    - SEV levels, P1 triage, escalation matrix?
  statements:
    - Each incident is rated low, medium, high or critical, which determines its escalation path.
    - We rank problems by the harm they could do and wake up leadership for the worst.

- name: Post-incident review
  questions:
    - Do you learn from incidents afterwards?
    - Is the underlying cause of each significant incident analyzed and documented?
    - RCA, blameless postmortem, lessons learned?
  statements:
    - A root cause analysis with corrective actions must be completed within five days of resolution.
    - After things calm down, we write up what went wrong and how to avoid a repeat.

- name: Staff incident reporting
  questions:
    - How do employees report something suspicious?
    - Are personnel required to escalate suspected security events promptly?
    - Internal security event reporting channel?
  statements:
    - Workers must report suspected incidents to the security team immediately upon discovery.
    - Anyone here who spots something odd raises it right away, without blame.

- name: Breach notification to regulators
  questions:
    - Do you report breaches to the authorities?
    - How are supervisory bodies informed of personal data breaches?
    - Article 33, ICO or attorney general notice?
  statements:
    - Reportable breaches must be notified to the competent supervisory authority within 72 hours.
    - When the law requires it, we tell the privacy regulator about a leak.

- name: Data loss prevention
  questions:
    - How do you stop data from leaking out?
    - Are controls in place to detect unauthorized transfer of sensitive information?
    - DLP, CASB or exfiltration controls?
  statements:
    - Data loss prevention tooling monitors email, endpoints and file sharing for confidential content.
    - Software flags it when private information is about to leave the company.

- name: System hardening
  questions:
    - Do you lock down your servers?
    - Are systems built to a documented secure configuration standard?
    - CIS benchmarks, golden images, baselines?
  statements:
    - Servers must follow a hardened baseline with unnecessary services disabled and default credentials changed.
    - We strip out everything our machines do not need before using them.

- name: TLS versions and ciphers
  questions:
    - Do you still allow old SSL versions?
    - Which protocol versions and cipher suites are accepted?
    - TLS 1.2 minimum, 1.3, PFS, weak ciphers?
  statements:
    - Endpoints must require TLS 1.2 or later and reject deprecated cipher suites.
    - Browsers that use outdated encryption cannot connect to us.

- name: Customer-managed keys
  questions:
    - Can we use our own encryption keys?
    - May clients control and revoke the keys protecting their content?
    - BYOK, CMEK or EKM supported?
  statements:
    - Enterprise customers may supply a key from their own key management service.
    - You can hold the key yourself and cut off our access whenever you choose.

- name: Customer password rules
  questions:
    - Can we set password requirements for our users?
    - What credential strength does the application enforce on end users?
    - Password complexity configurable per tenant?
  statements:
    - The application requires user passwords of at least ten characters and rejects commonly used ones.
    - We will not let you choose a short or easily guessed password.

- name: Session timeout
  questions:
    - Does the app log me out when I'm idle?
    - Do user sessions expire after a period of inactivity?
    - Idle timeout and session TTL?
  statements:
    - Application sessions terminate after thirty minutes of inactivity or upon sign-out.
    - Step away for a while and you will have to sign in again.

- name: Account lockout
  questions:
    - What stops someone guessing passwords?
    - Are accounts locked following repeated unsuccessful sign-in attempts?
    - Brute force and credential stuffing protection?
  statements:
    - Accounts are temporarily locked after five consecutive failed authentication attempts.
    - Too many wrong tries and we make you wait.

- name: Shared accounts
  questions:
    - Do employees ever share logins?
    - Is every member of staff assigned an individual identifier?
    - Unique IDs, no generic accounts?
  statements:
    - Each user must have a unique account; shared credentials are prohibited.
    - Everyone signs in as themselves, so we always know who did what.

- name: Password manager
  questions:
    - Do staff use a password manager?
    - How are workforce credentials stored securely?
    - Corporate vault such as 1Password or Bitwarden?
  statements:
    - Personnel must keep work passwords in the approved password manager and never write them down.
    - We give everyone an app that creates and remembers their logins.

- name: Password expiry
  questions:
    - Do staff have to change passwords regularly?
    - What rules govern credential lifetime and reuse?
    - 90-day password rotation and history?
  statements:
    - Passwords must be changed upon suspected compromise and may not repeat earlier ones.
    - We do not force new passwords on a schedule, only when one may have leaked.

- name: API authentication
  questions:
    - How is your API secured?
    - How are programmatic requests authenticated and authorized?
    - OAuth scopes, bearer tokens, API keys?
  statements:
    - Every API request must carry a scoped, revocable access token.
    - Your scripts connect using a personal key that you can cancel at any time.

- name: Phishing simulations
  questions:
    - Do you test staff with fake scam emails?
    - Are social engineering exercises conducted on the workforce?
    - Phishing sims and click rates?
  statements:
    - Simulated phishing campaigns are run quarterly, with remedial training for those who fail.
    - We send our own team trick messages to keep them sharp.

- name: Developer security training
  questions:
    - Are your engineers taught to write safe code?
    - Do developers receive role-specific security instruction?
    - Secure coding or AppSec training?
  statements:
    - Engineers must complete secure coding training annually.
    - Our programmers take extra lessons on avoiding the mistakes attackers exploit.

- name: Staff acceptable use
  questions:
    - Are there rules for using work computers?
    - Do you define permitted use of company systems by personnel?
    - Employee AUP for IT resources?
  statements:
    - Company systems are for business purposes; unlawful or excessive personal use is prohibited.
    - Our team knows what they may and may not do on work equipment.

- name: Policy acknowledgement
  questions:
    - Do staff sign off on your policies?
    - Must personnel confirm that they have read the security rules?
    - Annual policy attestation by employees?
  statements:
    - Workers must acknowledge security policies in writing at hire and each year.
    - Everyone reads our handbook and agrees to it when they join.

- name: Disciplinary process
  questions:
    - What happens if an employee breaks the rules?
    - Is there a formal process for addressing policy violations?
    - Sanctions policy for workforce noncompliance?
  statements:
    - Violations may result in disciplinary action up to and including termination.
    - People who ignore our security rules can lose their jobs.

- name: Contractors
  questions:
    - Do you use freelancers, and can they see our data?
    - Are temporary and contract workers subject to the same controls as employees?
    - Contingent workforce, outsourced staff controls?
  statements:
    - Contractors must meet the screening, confidentiality and training requirements that apply to employees.
    - Outside helpers follow the same rules as our own team.

- name: Remote work
  questions:
    - How do you keep home working safe?
    - What safeguards apply to personnel working outside company premises?
    - WFH or telework security controls?
  statements:
    - Remote workers must use managed devices, secured networks and a private workspace.
    - Our team works from home and takes care that family and strangers cannot see customer information.

- name: Vendor contract terms
  questions:
    - Are your suppliers held to the same standards?
    - Do agreements with third parties impose security and privacy obligations?
    - Flow-down clauses and back-to-back DPAs?
  statements:
    - Supplier contracts must include confidentiality, security and breach notification terms no less protective than our own.
    - Every company that helps us has signed a promise to protect your information.

- name: Ongoing vendor review
  questions:
    - Do you keep checking on suppliers after signing?
    - How often are existing third parties reassessed?
    - Annual vendor recertification, SOC report review?
  statements:
    - Critical vendors are reassessed annually, including review of their audit reports.
    - Each year we make sure the services we depend on are still up to scratch.

- name: Controller and processor roles
  questions:
    - Are you a controller or a processor?
    - In what legal capacity do you handle personal data?
    - Controller, processor or joint controller?
  statements:
    - The company is a processor of customer content and a controller of account information.
    - You decide what happens with the data you upload, and we act on your instructions.

- name: Legal basis
  questions:
    - What gives you the right to use my data?
    - On which lawful grounds is personal information processed?
    - Article 6 basis, legitimate interests, LIA?
  statements:
    - Processing relies on contractual necessity, legitimate interests, legal obligation or consent.
    - We use your details because we need them to provide what you signed up for, or because you agreed.

- name: Data Privacy Framework
  questions:
    - Are you certified for EU to US transfers?
    - Does your organization participate in the transatlantic data transfer framework?
    - EU-US DPF, formerly Privacy Shield?
  statements:
    - The company self-certifies to the EU-U.S. Data Privacy Framework and its UK and Swiss counterparts.
    - We have committed to the US Commerce Department's principles for handling Europeans' information.

- name: Sensitive personal data
  questions:
    - Do you collect sensitive things like religion or health?
    - Does the service process special categories of personal data?
    - Article 9 data, SPI, biometrics, SSNs?
  statements:
    - Special category data and government identifiers must not be submitted to the service.
    - We never ask about your race, beliefs, health or sexuality.

- name: Children's data
  questions:
    - Can kids use your product?
    - Do you knowingly process the information of minors?
    - COPPA, minimum age, parental consent?
  statements:
    - The service is not directed to persons under sixteen, and their data is deleted upon discovery.
    - You must be old enough to sign up; we do not want children's details.

- name: Advertising
  questions:
    - Do you use my data for ads?
    - Is personal information used for targeted or behavioral advertising?
    - Adtech pixels, retargeting, cross-context sharing?
  statements:
    - Customer data is not used for advertising or disclosed to advertising networks.
    - We show no ads and do not follow you around the web.

- name: Analytics and telemetry
  questions:
    - Do you track how I use the product?
    - What usage information is gathered, and with which tools?
    - Product telemetry, Google Analytics, session replay?
  statements:
    - Feature usage, device type and page views are recorded to measure and improve the service.
    - We count which buttons get clicked so we know what to make better.

- name: Deletion from backups
  questions:
    - Is deleted data also removed from backups?
    - When does erased information cease to exist in archival copies?
    - Backup purge lag after erasure?
  statements:
    - Deleted records persist in backups until those expire, no longer than ninety days.
    - Something you remove may linger in our safety copies for a few weeks, then it is gone.

- name: Self-service deletion
  questions:
    - Can I delete things myself?
    - Can users permanently remove their content or account through the product?
    - Soft delete, hard delete, trash recovery?
  statements:
    - Items deleted by users remain recoverable for thirty days before permanent removal.
    - Empty the trash or remove your account in settings, with no need to contact us.

- name: Deletion certificate
  questions:
    - Can you prove our data was destroyed?
    - Will you provide written confirmation of erasure?
    - Certificate of data destruction available?
  statements:
    - Written certification of deletion is furnished upon the customer's request.
    - Ask and we will send a letter confirming everything is gone.

- name: Data minimisation
  questions:
    - Do you collect only what you need?
    - Is collection limited to what is necessary for the service?
    - Article 5 data minimization principle applied?
  statements:
    - Personal data collected must be adequate, relevant and limited to its purpose.
    - We ask for as little about you as we can.

- name: Anonymised and aggregated data
  questions:
    - Do you use our data in anonymous form?
    - Is client information de-identified for statistics or benchmarking?
    - Anonymization, aggregation and re-identification ban?
  statements:
    - The company may derive aggregated, de-identified statistics that identify no customer or individual.
    - We look at overall trends with the names stripped out.

- name: Right to correction
  questions:
    - Can I fix wrong information about me?
    - How may individuals have inaccurate personal data amended?
    - Article 16 rectification requests honored?
  statements:
    - Inaccurate or incomplete personal data must be rectified upon request.
    - You can edit your profile at any time, or ask us to update it.

- name: Right to object or restrict
  questions:
    - Can I tell you to stop using my data?
    - May individuals oppose or limit the processing of their information?
    - Article 18 restriction, Article 21 objection?
  statements:
    - Processing must be suspended when a data subject objects, unless compelling grounds exist.
    - You can ask us to pause what we do with your details.

- name: Consent withdrawal
  questions:
    - Can I change my mind after agreeing?
    - How is consent obtained, recorded and revoked?
    - Consent management and opt-in records?
  statements:
    - Consent must be freely given, recorded and as easy to withdraw as to give.
    - If you said yes earlier, you can take it back whenever you want.

- name: Help with end-user privacy requests
  questions:
    - Will you help when our users ask for their data?
    - How do you assist clients in responding to data subjects?
    - Processor DSR assistance and forwarding?
  statements:
    - Requests from a customer's data subjects are referred to that customer, with reasonable assistance provided.
    - If one of your people contacts us about their information, we pass it on and help you answer.

- name: Marketing opt-out
  questions:
    - How do I stop your marketing emails?
    - Can recipients decline promotional communications?
    - Unsubscribe handling under CAN-SPAM, CASL?
  statements:
    - Promotional messages must include an opt-out mechanism honored within ten days.
    - Click the link at the bottom of any newsletter and we will stop sending them.

- name: Privacy impact assessments
  questions:
    - Do you assess privacy risks of new features?
    - Are impact assessments conducted for high-risk processing?
    - DPIA or PIA on file?
  statements:
    - A data protection impact assessment must precede processing likely to pose high risk to individuals.
    - Before using personal information in a new way, we think through who could be harmed.

- name: Privacy by design
  questions:
    - Is privacy built in from the start?
    - How is data protection embedded in product development and default settings?
    - Article 25, PbD and by default?
  statements:
    - New systems must incorporate privacy controls at design and default to the most protective setting.
    - Things start out private unless you choose to share them.

- name: Records of processing
  questions:
    - Do you know what personal data you hold and where?
    - Do you maintain an inventory of processing activities?
    - RoPA, Article 30, data map?
  statements:
    - A record of processing activities lists data categories, purposes, systems and recipients.
    - We keep an up-to-date map of the personal information we have.

- name: Privacy notice changes
  questions:
    - Will you tell me if your privacy policy changes?
    - How are individuals informed of revisions to the privacy notice?
    - Material privacy notice update alerts?
  statements:
    - Material amendments to the privacy notice are communicated before they take effect.
    - If we change how we treat your information, we will email you and update the date here.

- name: Privacy complaints
  questions:
    - Where can I complain about how you handle my data?
    - What recourse do individuals have for unresolved privacy concerns?
    - Supervisory authority complaint, redress mechanism?
  statements:
    - Data subjects may lodge a complaint with their local data protection authority.
    - Unhappy with our answer? You can take it to your country's privacy regulator.

- name: Privacy training
  questions:
    - Are staff taught how to handle personal data?
    - Do personnel receive instruction on data protection obligations?
    - GDPR or HIPAA workforce training?
  statements:
    - Personnel handling personal data must complete privacy training annually.
    - We teach our team how to treat people's private details with care.

- name: Notice of government requests
  questions:
    - Will you tell us if the government asks for our data?
    - Are clients informed before their information is disclosed under legal compulsion?
    - Subpoena notice, absent gag orders?
  statements:
    - Customers are notified of compulsory disclosure demands unless notice is prohibited by law.
    - If police come asking about you, we let you know first whenever we are allowed.

- name: Turning AI off
  questions:
    - Can we switch off the AI features?
    - May administrators disable machine learning functionality for their organization?
    - Tenant-level GenAI opt-out or kill switch?
  statements:
    - AI functionality can be disabled for a workspace by its administrator.
    - The assistant is optional, and one setting turns it off for everybody.

- name: AI prompt retention
  questions:
    - Are my AI prompts saved?
    - How long do model providers keep inputs and outputs?
    - LLM zero data retention, ZDR?
  statements:
    - Model providers are contractually barred from storing prompts or completions after processing.
    - What you ask the assistant is discarded once it has answered.

- name: AI governance
  questions:
    - Do you have rules for responsible AI?
    - How are artificial intelligence systems assessed and overseen?
    - ISO 42001, NIST AI RMF, EU AI Act?
  statements:
    - Each AI system must undergo a documented risk review and have an accountable owner.
    - We weigh the possible harms of every smart feature before launching it.

- name: Staff use of AI tools
  questions:
    - Can your staff paste our data into ChatGPT?
    - Is workforce use of generative tools restricted?
    - Shadow AI, copilot usage policy?
  statements:
    - Personnel must not enter confidential information into unapproved generative AI services.
    - Our team uses only chatbots we have vetted, and keeps your content out of them.

- name: Accessibility
  questions:
    - Can people with disabilities use your product?
    - Does the service conform to recognized accessibility standards?
    - WCAG 2.2 AA, VPAT, Section 508?
  statements:
    - User interfaces must meet Web Content Accessibility Guidelines level AA.
    - Our product works with screen readers and without a mouse.

- name: Internal audit
  questions:
    - Do you check your own controls?
    - Is there an internal program evaluating compliance with security requirements?
    - Internal ISMS audit, control self-assessment?
  statements:
    - Internal audits are performed annually by persons independent of the controls examined.
    - We regularly check that we really do what our rules say.

- name: Audit findings
  questions:
    - Did your auditors find any problems?
    - How are control deficiencies tracked and corrected?
    - Exceptions, nonconformities, CAPA, qualified opinion?
  statements:
    - Each audit finding is assigned an owner, a corrective action and a due date.
    - When a review turns up a gap, we follow it until it is fixed.

- name: Security framework alignment
  questions:
    - Which security framework do you follow?
    - Is your control set mapped to a recognized industry standard?
    - NIST CSF, 800-53, CIS Controls alignment?
  statements:
    - Security controls are based on and mapped to the NIST Cybersecurity Framework.
    - We model our safeguards on widely accepted best practice guides.

- name: FedRAMP and government authorisation
  questions:
    - Are you approved for US government use?
    - Does the service hold a federal or state security authorization?
    - FedRAMP ATO, StateRAMP or CMMC?
  statements:
    - The service does not hold a FedRAMP authorization and must not process controlled unclassified information.
    - We have not been cleared to host federal agencies' data.

- name: Executive oversight
  questions:
    - Does leadership pay attention to security?
    - How often is the governing body briefed on cyber risk?
    - Board reporting, steering committee, management review?
  statements:
    - Security performance and risks are reported to the board of directors quarterly.
    - Our top executives meet regularly to go over how safe we are.

- name: Risk treatment
  questions:
    - What do you do about the risks you find?
    - Are identified risks tracked with owners and mitigation plans?
    - Risk register, appetite, residual risk acceptance?
  statements:
    - Each risk is recorded in the register and mitigated, transferred, avoided or formally accepted.
    - Every worry on our list has a person responsible and a plan.

- name: Policy exceptions
  questions:
    - Can someone be excused from a security rule?
    - How are deviations from policy approved and tracked?
    - Policy waivers and compensating controls?
  statements:
    - Exceptions require written approval from the security lead and expire within a year.
    - Bending a rule takes a good reason, a sign-off and an end date.

- name: Segregation of duties
  questions:
    - Can one person do everything alone?
    - Are conflicting responsibilities divided among different individuals?
    - SoD, maker-checker or dual control?
  statements:
    - No individual may both request and approve the same sensitive action.
    - Risky tasks take two people here.

- name: Removable media
  questions:
    - Can staff use USB sticks?
    - Is portable storage restricted on company equipment?
    - USB mass storage blocked on endpoints?
  statements:
    - Customer data must not be copied to removable media.
    - We do not put your information on thumb drives or external disks.

- name: Screen lock
  questions:
    - Do computers lock when left alone?
    - Are unattended workstations secured automatically?
    - Screensaver auto-lock timeout on endpoints?
  statements:
    - Workstations must lock after five minutes of inactivity and require reauthentication.
    - Our laptops ask for a password again whenever someone walks away.

- name: Lost or stolen devices
  questions:
    - What if an employee loses a laptop?
    - Can missing equipment be disabled and erased from a distance?
    - Remote wipe for lost endpoints?
  statements:
    - Lost or stolen devices must be reported immediately and are remotely wiped.
    - If a work computer goes missing, we erase it from afar.

- name: Software installation
  questions:
    - Can staff install whatever they want?
    - Is software on workstations limited to approved applications?
    - App allowlisting, local admin rights, shadow IT?
  statements:
    - Only software approved by IT may be installed on company devices.
    - Our people ask before adding new programs to work machines.

- name: Workstation updates
  questions:
    - Are employee laptops kept updated?
    - How promptly are endpoint operating systems and browsers patched?
    - Endpoint OS patch and auto-update compliance?
  statements:
    - Workstations must install operating system updates within fourteen days of release.
    - Our computers update themselves automatically.

- name: Visitors
  questions:
    - How do you handle guests at your office?
    - Are visitors identified, recorded and accompanied?
    - Visitor log and escort policy?
  statements:
    - Visitors must sign in, wear a badge and be escorted at all times.
    - Guests never wander our building alone.

- name: Video surveillance
  questions:
    - Do you have security cameras?
    - Are premises monitored by video and intruder alarms?
    - CCTV coverage and footage retention?
  statements:
    - Entrances are under video surveillance, with recordings kept for ninety days.
    - Cameras and alarms watch the doors day and night.

- name: Environmental protection
  questions:
    - Are the servers safe from fire and power cuts?
    - What safeguards protect facilities from environmental hazards and utility failure?
    - UPS, generators, HVAC, fire suppression?
  statements:
    - Data centers must have redundant power, climate control, and fire and water detection.
    - If the electricity fails, batteries and generators keep our machines running.

- name: Data centre certifications
  questions:
    - Is your hosting company audited?
    - What independent assurance covers the facilities hosting the service?
    - CSP SOC 2, inherited controls, Tier III?
  statements:
    - Hosting providers must maintain current SOC 2 or ISO 27001 attestations.
    - The company that runs our servers passes its own independent security checks.

- name: Clean desk
  questions:
    - Do staff leave papers lying around?
    - Must sensitive material be secured when workspaces are unattended?
    - Clear desk and whiteboard policy?
  statements:
    - Confidential documents must be locked away when not in use.
    - We tidy anything private out of sight before leaving our desks.

- name: Wireless networks
  questions:
    - Is your office Wi-Fi secure?
    - How are wireless networks authenticated and separated from guests?
    - 'WLAN: WPA3, 802.1X, guest SSID?'
  statements:
    - Corporate wireless must use WPA2 or stronger, with visitors on an isolated network.
    - Our Wi-Fi is encrypted and gives no special route to customer data.

- name: Log integrity
  questions:
    - Could someone tamper with your logs?
    - How are audit records protected from alteration or deletion?
    - Immutable, WORM or append-only logging?
  statements:
    - Logs are written to restricted, append-only storage that administrators cannot modify.
    - Nobody can edit the history of what happened on our systems.

- name: Dynamic application testing
  questions:
    - Do you scan the running app for flaws?
    - Is the deployed application probed with automated security tools?
    - DAST with Burp or ZAP?
  statements:
    - Dynamic scans must be run against the web application before major releases.
    - Automated tools poke at our live site the way an attacker would.

- name: Threat modelling
  questions:
    - Do you think about attacks when designing features?
    - Are architectural changes subject to security design review?
    - STRIDE threat models, AppSec design review?
  statements:
    - Significant features require a documented threat model before implementation.
    - Before building something, we ask how it might be abused.

- name: Release testing
  questions:
    - Do you test updates before releasing them?
    - What quality assurance is performed prior to deployment?
    - QA, regression suite, CI gates?
  statements:
    - Automated unit and integration tests must pass before a release is promoted.
    - Every update goes through a battery of checks before you see it.

- name: Rollback
  questions:
    - Can you undo a bad release?
    - Are there procedures for reversing unsuccessful changes?
    - Backout plan, canary or blue-green deploys?
  statements:
    - Each deployment must have a tested means of reverting to the prior version.
    - If an update breaks something, we switch back in minutes.

- name: Emergency changes
  questions:
    - How do you handle urgent fixes?
    - What process governs changes that cannot await normal approval?
    - Expedited hotfix with retrospective CAB sign-off?
  statements:
    - Emergency changes may be deployed immediately and must be reviewed by the next business day.
    - In a crisis we fix first and do the paperwork right after.

- name: Source code access
  questions:
    - Who can get at your source code?
    - How are code repositories protected from unauthorized access?
    - SCM permissions, private Git repos?
  statements:
    - Source code is held in private version control accessible only to authorized engineers.
    - Only our developers can see or change the code behind the product.

- name: Maintenance windows
  questions:
    - When do you take the service down for maintenance?
    - How much notice is given of planned downtime?
    - Scheduled maintenance window and notice?
  statements:
    - Planned maintenance occurs outside business hours with at least 48 hours' notice.
    - We warn you ahead of time and do upkeep on quiet weekends.

- name: Service credits
  questions:
    - Do we get money back for downtime?
    - What remedies apply when availability targets are missed?
    - SLA breach credits or penalties?
  statements:
    - Customers receive a credit against monthly fees when availability falls below the commitment.
    - If we are down too long, we take something off your next bill.

- name: Support response times
  questions:
    - How fast does support reply?
    - State the response targets for each priority of support request.
    - First-response SLA for P1 tickets?
  statements:
    - Urgent support requests receive an initial response within one hour, others within one business day.
    - We usually get back to you in a few hours.

- name: Cancellation
  questions:
    - How do we cancel our subscription?
    - Under what conditions may the customer end the agreement?
    - Termination for convenience, notice period?
  statements:
    - The customer may terminate on thirty days' written notice, effective at the end of the term.
    - You can quit at any time from the billing page.

- name: Refunds
  questions:
    - Can I get my money back?
    - Are prepaid fees returned upon early termination?
    - Pro-rata refund or money-back guarantee?
  statements:
    - Fees are non-refundable except where the customer terminates for uncured material breach.
    - If you are unhappy or were charged by mistake, we will repay you.

- name: Price changes
  questions:
    - Will you raise the price?
    - How much notice is given before fees increase?
    - Renewal uplift cap or grandfathering?
  statements:
    - Fees may be adjusted at renewal on at least thirty days' notice.
    - We will tell you well ahead before your plan costs more.

- name: Indemnification
  questions:
    - Will you cover us if we get sued over your product?
    - Do you defend clients against third-party infringement claims?
    - IP indemnity and hold harmless?
  statements:
    - The provider shall defend and indemnify the customer against claims that the service infringes intellectual property.
    - If someone says our software copies theirs, we handle the lawsuit and the bill.

- name: Governing law
  questions:
    - Which country's law applies to us?
    - State the governing law and venue for the agreement.
    - Choice of law, jurisdiction, forum?
  statements:
    - The agreement is governed by the laws of Delaware, whose courts have exclusive jurisdiction.
    - Any legal case is heard where we are based, under local rules.

- name: Acquisition
  questions:
    - What happens to our data if you get bought?
    - How is customer information treated in a merger or sale of assets?
    - Change of control, M&A, assignment?
  statements:
    - Data may transfer to a successor entity, which remains bound by existing commitments.
    - If another company takes us over, we will tell you before your information changes hands.

- name: Customer acceptable use
  questions:
    - What are we not allowed to do with your product?
    - Which activities are prohibited on the service?
    - Customer AUP and use restrictions?
  statements:
    - Customers must not use the service for unlawful activity, spam, malware or harassment.
    - Do not use our product to hurt people or break the law.

- name: Account suspension
  questions:
    - Can you shut down our account?
    - On what grounds may the provider suspend or terminate service?
    - Suspension rights, termination for cause?
  statements:
    - The provider may suspend access for material breach or a threat to the service.
    - We can close accounts that break our rules, and we normally warn you first.

- name: Code of conduct
  questions:
    - Do you have a code of ethics?
    - Are personnel bound by written standards of business conduct?
    - Corporate CoC and ethics program?
  statements:
    - All personnel must follow the code of conduct, which requires honest and lawful dealing.
    - We expect everyone here to act with integrity and treat others with respect.

- name: IP allowlisting
  questions:
    - Can we limit access to our office network?
    - Can clients restrict sign-in to specified network addresses?
    - Tenant IP whitelist, CIDR restrictions?
  statements:
    - Administrators may restrict workspace access to designated IP ranges.
    - You can block logins from anywhere except locations you trust.

- name: Self-hosting
  questions:
    - Can we run it on our own servers?
    - Is a dedicated or customer-operated deployment offered?
    - On-prem, single-tenant or private cloud?
  statements:
    - The product is delivered solely as a hosted service; on-premises installation is not offered.
    - Larger customers can install our software on machines they control.

- name: Shared responsibility
  questions:
    - Which parts of security are up to us?
    - How are security obligations divided between provider and client?
    - Shared responsibility model and CUECs?
  statements:
    - Customers are responsible for managing their users, safeguarding credentials and configuring their workspace.
    - We protect the platform; you keep your password safe and choose who to invite.

- name: Architecture and data flow
  questions:
    - How does data move through your system?
    - Can you supply current diagrams of the network and information flows?
    - DFD and network topology diagram?
  statements:
    - Network and data flow diagrams must be maintained and updated annually.
    - We can show you a picture of how the pieces of our service connect.

- name: Staff single sign-on
  questions:
    - Do employees use one central login?
    - Is workforce authentication to internal applications centrally managed?
    - Corporate IdP and internal SSO?
  statements:
    - Internal applications must authenticate personnel through the company identity provider.
    - Our team signs in to all their work tools through one account we control.

- name: Role changes
  questions:
    - Does access change when someone switches jobs internally?
    - Are entitlements adjusted upon transfer or promotion?
    - JML mover process, privilege creep?
  statements:
    - Upon a change of role, permissions no longer required must be removed within five days.
    - People who move teams lose the access their old job needed.

- name: Service accounts
  questions:
    - How do you manage logins used by software?
    - Are non-human identities inventoried and restricted?
    - Machine identities, NHI, workload credentials?
  statements:
    - Service accounts must have a named owner, minimal permissions and no interactive sign-in.
    - Each of our automated jobs gets its own limited login.

- name: Emergency access
  questions:
    - How do engineers get in during an emergency?
    - Is there a controlled procedure for overriding normal access restrictions?
    - Break-glass or firecall accounts controlled?
  statements:
    - Emergency credentials are sealed, and each use triggers an alert and subsequent review.
    - We keep a spare key for crises and check up whenever it is used.

- name: Dormant accounts
  questions:
    - Do you turn off unused staff accounts?
    - Are inactive workforce identities disabled automatically?
    - Stale or orphaned account cleanup?
  statements:
    - Accounts unused for ninety days must be disabled.
    - Logins nobody has touched for months get switched off.

- name: Support impersonation
  questions:
    - Can support log in as me?
    - Is client approval required before personnel enter a customer account?
    - User impersonation controls, customer lockbox?
  statements:
    - Support staff may assume a user's session only with recorded customer consent.
    - We ask your permission before stepping into your account to troubleshoot.

- name: Password reset
  questions:
    - What if I forget my password?
    - How is identity verified during account recovery?
    - Self-service reset, MFA recovery codes?
  statements:
    - Password resets use a single-use, time-limited link sent to the registered address.
    - Locked out? We will email you a way to choose a new password.

- name: Suspicious sign-in alerts
  questions:
    - Will I know if someone else logs in as me?
    - Does the product detect and report unusual account access?
    - ATO detection and new-device notification?
  statements:
    - Users are notified of sign-ins from unrecognized devices or locations.
    - We send you a heads-up when your account is opened somewhere new.

- name: Sharing controls
  questions:
    - Can we stop users sharing things outside our company?
    - Can administrators restrict public links and guest access?
    - External sharing, guest and domain restrictions?
  statements:
    - Administrators may disable public links and limit invitations to approved domains.
    - Your content is visible only to people you invite, unless you publish it.

- name: Third-party integrations
  questions:
    - What can connected apps see?
    - How is access by external integrations authorized and limited?
    - Marketplace apps, OAuth grants, connectors?
  statements:
    - Integrations receive only the scopes a customer authorizes and are governed by their own terms.
    - If you hook up another tool, it gets just what you allow, and you can disconnect it.

- name: Rate limiting
  questions:
    - Do you limit how many requests we can make?
    - How is excessive or automated use of the interface controlled?
    - API throttling, quotas, bot protection?
  statements:
    - API requests are rate limited per token, and excess calls are rejected.
    - If a script hits us too fast, we slow it down.

- name: Upload scanning
  questions:
    - Do you check uploaded files for viruses?
    - Are attachments inspected for malicious content?
    - AV scanning of user uploads?
  statements:
    - Uploaded files are scanned for malware and quarantined when infected.
    - We block dangerous attachments before anybody can open them.

- name: Browser security headers
  questions:
    - Does your site tell browsers to be strict?
    - Which HTTP response protections does the application set?
    - HSTS, CSP, clickjacking, secure cookie flags?
  statements:
    - Responses must set Strict-Transport-Security, a content security policy and framing restrictions.
    - We instruct your browser to refuse insecure connections and unknown scripts.

- name: Mobile app security
  questions:
    - Is your phone app secure?
    - How is information protected within mobile applications?
    - iOS and Android hardening, MASVS, pinning?
  statements:
    - Mobile applications store tokens in the platform keystore and encrypt cached content.
    - Anything our app saves on your phone is locked away from other apps.

- name: End-to-end encryption
  questions:
    - Is it encrypted so even you can't read it?
    - Does the provider have the technical ability to decrypt client content?
    - E2EE, zero-knowledge or client-side encryption?
  statements:
    - Content is decrypted on the server for processing; end-to-end encryption is not provided.
    - Your notes are locked on your own device, and we never have the key.

- name: Field-level protection
  questions:
    - Do especially sensitive fields get extra protection?
    - Are individual data elements masked, tokenized or separately encrypted?
    - Column-level encryption, tokenization or pseudonymization?
  statements:
    - Highly sensitive fields are encrypted at the application layer and masked when displayed.
    - The most private details get a second lock inside our database.

- name: Approved cryptography
  questions:
    - Do you use standard encryption methods?
    - Are cryptographic algorithms and modules limited to validated ones?
    - FIPS 140-3, RSA key length, no MD5?
  statements:
    - Only industry-approved algorithms may be used; proprietary cryptography is prohibited.
    - We rely on well-tested encryption and never invent our own.

- name: Certificate management
  questions:
    - How do you keep your site certificates valid?
    - How are digital certificates issued, renewed and revoked?
    - PKI, X.509 lifecycle, ACME renewal?
  statements:
    - Certificates must come from a trusted authority and renew automatically before expiry.
    - The padlock on our site is refreshed for us so it never lapses.

- name: Internal traffic encryption
  questions:
    - Is traffic between your own servers encrypted?
    - Are communications among internal components authenticated and protected?
    - East-west mTLS or service mesh?
  statements:
    - Service-to-service connections within production must use mutual TLS.
    - Even inside our own network, our machines talk to each other privately.

- name: Email authentication
  questions:
    - Can someone fake emails from you?
    - What measures prevent spoofing of your sending domain?
    - SPF, DKIM and DMARC enforced?
  statements:
    - Outbound mail is signed, and domains publish a DMARC reject policy.
    - Your inbox can verify that a message really came from us.

- name: Email filtering
  questions:
    - Do you filter scam emails sent to staff?
    - Is inbound corporate mail screened for malicious links and attachments?
    - Secure email gateway, anti-phishing, BEC?
  statements:
    - Incoming email is filtered for spam, phishing and malware before delivery.
    - Dodgy messages get caught before our team sees them.

- name: Firewall rule review
  questions:
    - Do you recheck your firewall rules?
    - How often are network access rules revalidated?
    - Ruleset recertification, open port audit?
  statements:
    - Firewall configurations must be reviewed every six months and obsolete rules removed.
    - Twice a year we close any network openings we no longer need.

- name: Outbound traffic control
  questions:
    - Do you limit where your systems can connect?
    - Is outgoing traffic restricted to approved destinations?
    - Egress filtering, DNS filtering, web proxy?
  statements:
    - Outbound connections are restricted to approved destinations, and known malicious domains are blocked.
    - Our machines cannot call out to sites we do not trust.

- name: Cloud configuration monitoring
  questions:
    - Would you notice a misconfigured cloud setting?
    - Is cloud infrastructure continuously evaluated against policy?
    - CSPM, public bucket and drift detection?
  statements:
    - Cloud accounts are continuously scanned for misconfiguration, and public storage is blocked.
    - A tool warns us if anything is accidentally left open to the internet.

- name: Container security
  questions:
    - How do you secure your containers?
    - Are container images and orchestration platforms hardened and scanned?
    - Docker image scanning, Kubernetes, K8s?
  statements:
    - Container images must be built from minimal bases, scanned and run without root privileges.
    - The packages our software runs in are checked and rebuilt often.

- name: Infrastructure as code
  questions:
    - Are your servers set up by hand?
    - Is infrastructure configuration version-controlled and applied automatically?
    - IaC with Terraform, immutable infra?
  statements:
    - Infrastructure must be defined in version-controlled templates; manual changes are prohibited.
    - Scripts build our servers the same way every time.

- name: Build pipeline security
  questions:
    - Could someone slip bad code into a release?
    - How is the integrity of build and deployment artifacts assured?
    - CI/CD supply chain, SLSA, code signing?
  statements:
    - Releases must be built by the automated pipeline and signed before deployment.
    - Only software that came through our own build system can go live.

- name: Software bill of materials
  questions:
    - Can you list the components in your software?
    - Do you provide an inventory of included third-party packages?
    - SBOM in SPDX or CycloneDX?
  statements:
    - A software bill of materials is generated for each release.
    - We can give you the ingredient list for our product.

- name: Open source licences
  questions:
    - Do you respect open source licences?
    - How are the licence obligations of third-party code managed?
    - OSS license compliance, GPL, copyleft?
  statements:
    - Open source components must carry an approved license and be attributed.
    - We check the terms of any free code we borrow and credit its authors.

- name: Unsupported software
  questions:
    - Do you run any outdated systems?
    - How are components that no longer receive vendor support handled?
    - EOL or legacy software in prod?
  statements:
    - Software must be upgraded or retired before vendor support ends.
    - We replace old technology once its maker stops fixing it.

- name: Outsourced development
  questions:
    - Is your software written in-house?
    - How is development performed by external firms supervised?
    - Any offshore or outsourced dev?
  statements:
    - Externally developed code is subject to the same review and testing as internal code.
    - Our own employees build the product.

- name: Release communication
  questions:
    - How do we hear about product changes?
    - Are clients notified of releases and withdrawn functionality?
    - Changelog, API deprecation, sunset notice?
  statements:
    - Breaking changes and feature retirements are announced at least ninety days in advance.
    - We post what is new and warn you before taking anything away.

- name: Threat intelligence
  questions:
    - How do you hear about new threats?
    - Do you monitor external sources for emerging vulnerabilities and attacks?
    - CTI feeds, ISAC, CISA alerts, zero-days?
  statements:
    - The security team monitors vendor advisories and threat feeds and assesses their relevance.
    - We follow security news closely so new attacks do not surprise us.

- name: Customer security advisories
  questions:
    - Will you tell us if a big vulnerability affects you?
    - How are clients informed of security flaws in the product?
    - PSIRT bulletins and CVE publication?
  statements:
    - Advisories are issued for vulnerabilities that require customer action.
    - When we fix a serious flaw, we publish what it was and what you should do.

- name: Customer security testing
  questions:
    - Can we run our own pen test on you?
    - Are clients permitted to scan or test the service?
    - Customer-led pentest, rules of engagement?
  statements:
    - Customers may perform security testing only with prior written authorization.
    - Talk to us first if you want to probe our product yourself.

- name: Researcher safe harbour
  questions:
    - Will you sue me for finding a bug?
    - Are good-faith researchers protected from legal action?
    - VDP safe harbor, CFAA authorization?
  statements:
    - Research conducted in good faith within this policy is authorized and will not be prosecuted.
    - Play by the rules and we will not send lawyers after you.

- name: Disclosure scope
  questions:
    - Which bugs and sites count for your security program?
    - Which assets and techniques are excluded from researcher testing?
    - Bounty scope and out-of-scope findings?
  statements:
    - Denial of service, social engineering and third-party services are outside the program's scope.
    - Test only with your own account, and leave our staff and other users alone.

- name: Red team exercises
  questions:
    - Do you simulate real attackers?
    - Are adversarial exercises conducted to evaluate detection and response?
    - Red or purple teaming, TLPT?
  statements:
    - An unannounced adversary simulation is conducted annually against people and systems.
    - We have friendly attackers sneak in to see whether we catch them.

- name: Forensics
  questions:
    - Can you investigate exactly what an attacker did?
    - How is evidence collected and preserved during an incident?
    - DFIR retainer, chain of custody?
  statements:
    - Incident evidence must be preserved with a documented chain of custody.
    - We save untouched copies of affected systems and bring in specialist investigators.

- name: Ransomware resilience
  questions:
    - Could you recover from ransomware?
    - Are recovery copies protected from malicious encryption or deletion?
    - Immutable or air-gapped backups against ransomware?
  statements:
    - Backups are held in a separate account under a lock that prevents modification.
    - Criminals who froze our systems could not touch the copies we would rebuild from.

- name: Insider threat
  questions:
    - What stops a rogue employee?
    - How is misuse by trusted personnel detected?
    - Insider risk program or UEBA?
  statements:
    - Workforce activity on sensitive systems is monitored, and unusual access is investigated.
    - We watch for staff snooping or downloading more than they should.

- name: File integrity monitoring
  questions:
    - Would you notice if system files were changed?
    - Are unauthorized modifications of critical files detected?
    - FIM deployed on production hosts?
  statements:
    - Changes to critical system files generate alerts for investigation.
    - We are warned when something on a server is altered unexpectedly.

- name: Sensitive data in logs
  questions:
    - Do your logs contain personal data?
    - Are credentials and personal information excluded from log output?
    - PII scrubbing and log redaction?
  statements:
    - Passwords, tokens and customer content must not be written to logs.
    - We filter private details out of our diagnostic records.

- name: Clock synchronisation
  questions:
    - Are your system clocks accurate?
    - Do all systems use a common authoritative time source?
    - NTP sync and UTC timestamps?
  statements:
    - System clocks must be synchronized to an approved time service.
    - All our machines agree on what time it is.

- name: Availability monitoring and on-call
  questions:
    - Who notices if the site breaks at night?
    - Is service health monitored continuously with staff available to respond?
    - APM, pager, 24x7 on-call rotation?
  statements:
    - Health checks run continuously and page the on-call engineer upon failure.
    - Someone is always ready to get out of bed if the product stops working.

- name: Capacity and scaling
  questions:
    - Can you handle our growth?
    - How is capacity planned to meet demand?
    - Autoscaling, load testing and headroom?
  statements:
    - Resource utilization is monitored and forecast, and capacity scales automatically.
    - We add more servers when things get busy.

- name: Historical uptime
  questions:
    - How reliable have you been lately?
    - Provide the availability achieved over the past twelve months.
    - Trailing uptime stats, outage history?
  statements:
    - Measured availability exceeded 99.95 percent in the preceding year.
    - We publish our track record, including every time we went down.

- name: Business impact analysis
  questions:
    - Do you know which systems matter most?
    - Have critical processes and the effects of their loss been analyzed?
    - BIA performed, criticality tiers assigned?
  statements:
    - A business impact analysis ranks processes and dependencies by criticality each year.
    - We have worked out what would hurt most to lose and what to bring back first.

- name: Workforce disruption
  questions:
    - What if key people or your office are unavailable?
    - Do plans address pandemics and the loss of essential personnel?
    - Pandemic plan, succession, key-person risk?
  statements:
    - Each critical role has a trained deputy, and all functions can operate remotely.
    - No job here depends on one person or one building.

- name: Customer-requested restores
  questions:
    - Can you bring back something we deleted by accident?
    - Can an individual client's data be recovered on request?
    - Tenant-level granular restore on demand?
  statements:
    - Individual customer data may be restored from backup upon an administrator's request.
    - Lost something important? Contact us soon and we can usually get it back.

- name: Configurable retention
  questions:
    - Can we choose how long data is kept?
    - May clients define their own retention periods?
    - Custom retention rules and auto-purge?
  statements:
    - Administrators may configure a period after which content is automatically deleted.
    - You can set old items to disappear on your own schedule.

- name: Legal hold
  questions:
    - Can data be preserved for a lawsuit?
    - Can deletion be suspended for litigation or investigation?
    - Litigation hold and eDiscovery support?
  statements:
    - Records subject to a legal hold are exempt from disposal until it is released.
    - We keep information longer when a court case requires it.

- name: Inactive customer accounts
  questions:
    - What happens if I stop using my account?
    - Are abandoned or expired trial accounts removed?
    - Dormant tenant and trial expiry purge?
  statements:
    - Free accounts inactive for twelve months are deleted after notice.
    - If you have not visited in a long time, we email you and then clear your stuff out.

- name: Paper records
  questions:
    - What do you do with printed documents?
    - How are hard-copy records stored and destroyed?
    - Cross-cut shredding, confidential waste bins?
  statements:
    - Paper containing confidential information must be shredded when no longer needed.
    - We rarely print anything, and we shred it when we do.

- name: Return of equipment
  questions:
    - Do leavers hand back their laptops?
    - Are company assets recovered when employment ends?
    - Asset return on exit checklist?
  statements:
    - Departing personnel must return all devices, badges and documents by their final day.
    - We collect people's work gear when they go.

- name: Customer data on endpoints
  questions:
    - Is our data ever on staff laptops?
    - May client information be downloaded to workstations?
    - Local copies of prod data, VDI?
  statements:
    - Customer data must remain in production systems and not be stored on endpoints.
    - Your content stays on our servers, never on someone's computer.

- name: Secure file transfer
  questions:
    - How do you send sensitive files?
    - Which methods are approved for exchanging confidential information?
    - SFTP, PGP or encrypted email?
  statements:
    - Confidential information may be transmitted only through approved encrypted channels.
    - We use protected links instead of ordinary attachments for anything private.

- name: Staff location
  questions:
    - Which countries do your staff work from?
    - From which jurisdictions can personnel access client information?
    - Offshore support access, US persons only?
  statements:
    - Support and engineering personnel access systems from North America and Europe.
    - Our team is spread around the world and may help you from another country.

- name: Vendor offboarding
  questions:
    - What happens when you drop a supplier?
    - Are access and data recovered when a third-party relationship ends?
    - Supplier exit strategy and deprovisioning?
  statements:
    - Upon termination, vendor access is revoked and return or destruction of data is confirmed.
    - When we stop using a service, we make sure it deletes what it had.

- name: Vendor incidents
  questions:
    - What if one of your suppliers is breached?
    - Do you accept responsibility for the failures of your subcontractors?
    - Subprocessor or supply chain breach liability?
  statements:
    - The company remains liable for its subprocessors, which must report incidents without delay.
    - If a partner of ours slips up with your data, we own the problem.

- name: Bridge letter
  questions:
    - Your audit report is old; what covers the time since?
    - Can you provide assurance for the interval after the last audit period?
    - SOC bridge or gap letter?
  statements:
    - Management issues a bridge letter confirming no material control changes since the report period.
    - Between audits, we can confirm in writing that nothing important has changed.

- name: SOC 1 and financial controls
  questions:
    - Do you have a SOC 1?
    - Are controls relevant to clients' financial reporting independently examined?
    - SOC 1, ISAE 3402, SOX ITGC?
  statements:
    - A SOC 1 report on controls over financial reporting is issued annually.
    - Accountants check the parts of our service that affect your books.

- name: Cloud and privacy ISO standards
  questions:
    - Do you have the ISO add-ons for cloud and privacy?
    - Does certification extend to cloud controls and privacy information management?
    - ISO 27017, 27018 or 27701 PIMS?
  statements:
    - Certification scope includes ISO/IEC 27017, 27018 and 27701.
    - We also meet the international standards for looking after personal information in the cloud.

- name: Standard questionnaires
  questions:
    - Do you have a pre-filled security questionnaire?
    - Have you completed an industry-standard self-assessment?
    - CAIQ, SIG Lite, HECVAT, CSA STAR?
  statements:
    - A completed standard self-assessment is maintained and updated annually.
    - We have already answered the usual security forms and are happy to share them.

- name: Regional security schemes
  questions:
    - Do you hold any national security certifications?
    - Is the service assessed under country or sector assurance schemes?
    - Cyber Essentials, BSI C5, IRAP, TISAX, HITRUST?
  statements:
    - The company holds Cyber Essentials Plus certification, renewed annually.
    - We have passed government-backed security checks in some countries where we sell.

- name: Financial sector rules
  questions:
    - Can banks use your service?
    - Do you support regulatory outsourcing requirements for financial institutions?
    - DORA, GLBA, FINRA, NYDFS, EBA?
  statements:
    - An addendum addressing operational resilience and regulator access is available to financial entities.
    - We offer extra contract terms for banks and insurers.

- name: Student data
  questions:
    - Can schools use this with students?
    - How are education records protected?
    - FERPA school official, student privacy?
  statements:
    - Education records are processed under the institution's direction and solely for educational purposes.
    - Pupils' information belongs to their school and is never used for marketing.

- name: Other national privacy laws
  questions:
    - Do you follow privacy laws in Canada, Brazil or Australia?
    - Which data protection regimes outside Europe and the United States do you observe?
    - PIPEDA, LGPD, APPI, POPIA, PDPA?
  statements:
    - Personal information is handled under the applicable law of each country where the service is offered.
    - Wherever you live, we respect the privacy rights your country gives you.

- name: Tracking legal requirements
  questions:
    - How do you keep up with new laws?
    - Are applicable statutory and contractual obligations identified and monitored?
    - Compliance register, regulatory change, NIS2?
  statements:
    - Legal counsel maintains a register of applicable requirements and reviews it annually.
    - Our lawyers watch for new rules that affect us.

- name: EU representative
  questions:
    - Do you have someone representing you in Europe?
    - Have you designated a representative in the Union or United Kingdom?
    - Article 27 EU/UK rep appointed?
  statements:
    - A representative established in the European Union has been appointed for data protection matters.
    - People in Europe can contact our local agent instead of writing overseas.

- name: Cookie choices
  questions:
    - Can I refuse your cookies?
    - Is permission obtained before non-essential trackers are set?
    - Cookie banner, CMP, ePrivacy, PECR?
  statements:
    - Non-essential cookies are placed only after the visitor consents.
    - You can say no to optional cookies in our banner or your browser settings.

- name: Do Not Track signals
  questions:
    - Do you respect my browser's do-not-track setting?
    - Are universal opt-out preference signals honored?
    - GPC and DNT headers honored?
  statements:
    - Global Privacy Control signals are treated as valid opt-out requests.
    - If your browser asks us not to follow you, we listen.

- name: Location and device data
  questions:
    - Do you know where I am?
    - Is geolocation or device information collected?
    - GPS, IP logging, device fingerprinting?
  statements:
    - IP address and browser type are logged; precise geolocation is not collected.
    - We can tell roughly which city you connect from, but no more.

- name: Data from other sources
  questions:
    - Do you get information about me from elsewhere?
    - Is personal data obtained from parties other than the individual?
    - Data enrichment, purchased lists, Article 14?
  statements:
    - Business contact details may be obtained from partners and public sources.
    - Sometimes we learn about you from a colleague's invitation or a service you connect.

- name: Verifying privacy requests
  questions:
    - How do you know a privacy request is really from me?
    - How is a requester's identity or authority confirmed?
    - DSR identity verification, authorized agents?
  statements:
    - Identity must be verified before a rights request is fulfilled; agents must show written authority.
    - We check it is really you, usually through your account email, before handing anything over.

- name: No penalty for privacy requests
  questions:
    - Will I be treated worse for using my privacy rights?
    - Are individuals protected from discrimination for exercising their rights?
    - CCPA non-discrimination, any DSAR fees?
  statements:
    - Rights requests are free of charge and do not affect price or service quality.
    - Asking about your data costs nothing and we will not hold it against you.

- name: Automated decisions
  questions:
    - Does a computer make decisions about me?
    - Are individuals subject to solely automated decisions with significant effects?
    - Article 22 profiling or ADMT?
  statements:
    - No decision with legal or similar effect is made solely by automated means.
    - Important calls about you are always made by a person.

- name: Employer access to accounts
  questions:
    - Can my boss see what I do in the product?
    - What user content can an organization's administrators access?
    - Tenant admin visibility into managed accounts?
  statements:
    - The subscribing organization controls its workspace and may access or export member content.
    - If your workplace provides your account, it can read what you keep there.

- name: Support conversations
  questions:
    - Do you keep my chats and calls with support?
    - How are support correspondence and recordings handled?
    - Helpdesk ticket retention, call recording?
  statements:
    - Support correspondence is retained for two years for quality and reference.
    - When you write to us, we save the thread so we can help next time.

- name: Transparency report
  questions:
    - How many government requests have you had?
    - Do you publish statistics on official demands for data?
    - Transparency report, warrant canary, NSLs, FISA?
  statements:
    - The number and type of government requests received are published annually.
    - We tell the world how often authorities ask us for information.

- name: AI accuracy and oversight
  questions:
    - Can I trust what the AI says?
    - How are generated outputs evaluated and subject to human review?
    - LLM hallucinations, evals and human-in-the-loop?
  statements:
    - Generated output may be inaccurate and must be reviewed by a person before use.
    - The assistant sometimes gets things wrong, so check its work.

- name: AI fairness
  questions:
    - Could your AI be biased?
    - Are models tested for discriminatory outcomes?
    - Algorithmic bias audit, disparate impact?
  statements:
    - Models must be evaluated for unfair performance differences across groups before release.
    - We check that our smart features treat different kinds of people equally.

- name: AI attack protection
  questions:
    - Can someone trick your AI into leaking data?
    - What safeguards protect model features from adversarial input?
    - LLM prompt injection, jailbreak guardrails?
  statements:
    - Model features are tested adversarially and can retrieve only content the user is authorized to see.
    - However it is asked, the assistant cannot show anything you could not open yourself.

- name: AI output ownership
  questions:
    - Who owns what the AI writes?
    - Which party holds rights in generated content?
    - GenAI output IP and copyright?
  statements:
    - As between the parties, the customer owns output generated from its inputs.
    - Whatever the assistant makes for you is yours to use.

- name: General business insurance
  questions:
    - What other insurance do you carry?
    - Do you maintain professional and commercial liability coverage?
    - E&O, CGL, professional indemnity, workers' comp?
  statements:
    - The company carries general liability, errors and omissions, and workers' compensation insurance.
    - We are covered for accidents and professional mistakes.

- name: Warranties
  questions:
    - Do you promise the product will work?
    - What warranties are given or disclaimed?
    - As-is disclaimer, merchantability, fitness for purpose?
  statements:
    - The service will perform materially as documented; all implied warranties are disclaimed.
    - We do our best, but cannot promise the software is free of bugs.

- name: Automatic renewal
  questions:
    - Does the subscription renew by itself?
    - What are the contract's term and renewal conditions?
    - Auto-renew, evergreen clause, minimum commitment?
  statements:
    - Subscriptions renew for successive equal terms unless either party gives notice.
    - We keep billing you each month or year until you tell us to stop.

- name: Payment terms
  questions:
    - How and when do we pay?
    - State the invoicing terms, accepted methods and treatment of taxes.
    - Net 30, PO, ACH, VAT?
  statements:
    - Invoices are due within thirty days, and fees exclude applicable taxes.
    - You pay up front by card or bank transfer, plus any sales tax.

- name: Late payment
  questions:
    - What if we miss a payment?
    - What are the consequences of overdue fees?
    - Dunning and grace period for arrears?
  statements:
    - Accounts more than thirty days overdue may be suspended and accrue interest.
    - If your card fails, we remind you a few times before freezing the account.

- name: Plan changes
  questions:
    - Can we upgrade or downgrade?
    - How are mid-term changes to plans or seats charged?
    - Proration, seat true-up and overages?
  statements:
    - Upgrades are prorated immediately; downgrades take effect at the next billing period.
    - Switch plans whenever you like and we will adjust the bill.

- name: Free trials
  questions:
    - Is there a free trial?
    - What terms apply to evaluation and preview use?
    - POC, pilot or beta terms?
  statements:
    - Trial and beta services are provided without charge, warranty or service commitment.
    - Try it for a few weeks without paying; early features may change.

- name: Changes to terms
  questions:
    - Can you change the terms on us?
    - How are amendments to the agreement communicated?
    - Unilateral ToS or MSA modification?
  statements:
    - Revised terms take effect thirty days after notice, and continued use constitutes acceptance.
    - We may update this agreement and will let you know about big changes.

- name: Dispute resolution
  questions:
    - What happens if we have a legal disagreement?
    - Must claims be resolved outside the courts?
    - Binding arbitration, class action waiver?
  statements:
    - Disputes not settled by negotiation shall be resolved by individual binding arbitration.
    - Talk to us first; failing that, a neutral arbitrator decides.

- name: Contractual confidentiality
  questions:
    - Will you keep our business information secret?
    - What obligations protect confidential information exchanged between the parties?
    - Mutual NDA, MSA confidentiality clause?
  statements:
    - Each party shall protect the other's confidential information and use it only under the agreement.
    - What you tell us about your business stays between us.

- name: Licence to customer content
  questions:
    - What rights do you get over what we upload?
    - What licence does the client grant in its materials?
    - Scope of UGC license grant?
  statements:
    - The customer grants a limited license to host, copy and display content solely to provide the service.
    - You let us store and show your stuff only so the product can work.

- name: Provider intellectual property
  questions:
    - Can we copy or resell your software?
    - What rights in the service and in feedback does the provider reserve?
    - Reverse engineering, resale, feedback license?
  statements:
    - The provider retains all rights in the service, which may not be copied, resold or decompiled.
    - The product is ours, and we may use any suggestions you send.

- name: Publicity
  questions:
    - Will you use our logo?
    - May the provider name the client in marketing materials?
    - Logo rights, customer reference clause?
  statements:
    - The provider may identify the customer publicly only with prior consent.
    - We ask before telling anyone you use our product.

- name: Service shutdown
  questions:
    - What if you go out of business?
    - What provisions protect clients if the service is discontinued?
    - Insolvency, code escrow, exit assistance?
  statements:
    - Customers receive ninety days' notice and transition assistance before the service is discontinued.
    - If we ever close down, you will have plenty of time to move your things.

- name: Financial stability
  questions:
    - Is your company financially healthy?
    - Can you provide evidence of financial viability?
    - Audited financials, runway, going concern?
  statements:
    - Financial statements are audited annually and available under confidentiality terms.
    - We are profitable and plan to be around for a long time.

- name: Company details
  questions:
    - Who are you and where are you based?
    - State your legal name, ownership and place of incorporation.
    - Legal entity, HQ, UBO, headcount?
  statements:
    - The company is a privately held corporation with its registered office in the United States.
    - We are a small independent business owned by our founders.

- name: Litigation history
  questions:
    - Are you being sued or investigated?
    - Disclose any pending legal proceedings or regulatory actions.
    - Material litigation, fines, consent decrees?
  statements:
    - The company is not party to any material litigation or enforcement proceeding.
    - No regulator has ever fined us.

- name: Force majeure
  questions:
    - What if something outside your control stops the service?
    - Is performance excused during extraordinary events?
    - Force majeure, acts of God?
  statements:
    - Neither party is liable for delay caused by events beyond its reasonable control.
    - We are not responsible for failures caused by wars, earthquakes and the like.

- name: Reporting abuse
  questions:
    - How do I report someone misusing your service?
    - How are complaints of harmful content or conduct investigated?
    - Trust and safety, abuse desk, moderation?
  statements:
    - Abuse reports are investigated promptly, and violating content is removed.
    - See spam or harassment on our platform? Tell us and we will act.

- name: Copyright complaints
  questions:
    - Someone posted my work; how do I get it removed?
    - What is the procedure for notices of infringement?
    - DMCA takedown and counter-notice process?
  statements:
    - Infringing material is removed upon valid notice, and repeat infringers are terminated.
    - If your work was copied here without permission, send us the link.

- name: Export controls and sanctions
  questions:
    - Are there countries you can't serve?
    - How do you comply with trade restrictions?
    - OFAC screening, EAR, ITAR, embargoes?
  statements:
    - The service may not be used by sanctioned parties or in embargoed territories.
    - The law stops us doing business with certain countries and people.

- name: Anti-bribery
  questions:
    - Do you have rules against bribes?
    - What controls prevent corruption and improper gifts?
    - FCPA, UK Bribery Act, ABAC?
  statements:
    - Personnel must not offer or accept bribes, kickbacks or facilitation payments.
    - We never pay for favors or take lavish gifts.

- name: Whistleblowing
  questions:
    - Can staff report wrongdoing safely?
    - Is there an anonymous channel for raising concerns without reprisal?
    - Whistleblower hotline, speak-up and non-retaliation?
  statements:
    - Concerns may be reported anonymously, and retaliation against reporters is prohibited.
    - Anyone here can flag misconduct without giving their name or risking their job.

- name: Conflicts of interest
  questions:
    - How do you handle staff with competing interests?
    - Must personnel declare outside interests that could affect their judgment?
    - Conflict disclosures, related parties, recusal?
  statements:
    - Actual or potential conflicts of interest must be disclosed and managed.
    - People step back from decisions they could personally gain from.

- name: Modern slavery and labour
  questions:
    - Do you make sure no forced labour is involved?
    - How are human rights upheld in your operations and supply chain?
    - Modern Slavery Act statement, supplier code?
  statements:
    - Forced labor, child labor and human trafficking are prohibited throughout the supply chain.
    - We work only with businesses that treat and pay their workers fairly.

- name: Diversity and equal opportunity
  questions:
    - Are you an inclusive employer?
    - Do you have policies against workplace discrimination and harassment?
    - DEI, EEO and anti-harassment policies?
  statements:
    - Employment decisions are made without regard to race, gender, age, disability or other protected status.
    - We welcome people of every background and do not put up with bullying.

- name: Environmental sustainability
  questions:
    - What are you doing about your carbon footprint?
    - Do you measure and reduce your environmental impact?
    - ESG, net zero, Scope 3 emissions?
  statements:
    - Greenhouse gas emissions are measured annually against reduction targets.
    - We choose renewable power and recycle our old electronics.
