- name: SOC 2 Type II
  status: Audited
  issuer: Harrow & Finch
  description: Security, availability and confidentiality, over twelve months.
  report: restricted-soc2-report
- name: ISO 27001
  status: Certified
  issuer: Northmark Assurance
  description: The management of information security across the whole company.
- name: GDPR
  status: Compliant
  description: Applied to all customers, wherever they live.
- name: ISO 27701
  status: In progress
  description: The privacy extension of ISO 27001.
