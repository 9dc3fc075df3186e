- question: Do you train AI models on my contracts?
  answer: No. Contracts are never used to train AI models, by us or by a subprocessor.
- question: Will you sign a DPA?
  answer: Yes. Write to [privacy@quillhaven.example](mailto:privacy@quillhaven.example), and we send our data processing agreement within two working days.
- question: What uptime do you promise?
  answer: 99.9% in each calendar month, on the Business and Enterprise plans.
