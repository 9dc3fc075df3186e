- name: Security team
  purpose: Vulnerability reports and security reviews
  email: security@quillhaven.example
- name: Privacy team
  purpose: Data requests and processing agreements
  email: privacy@quillhaven.example
