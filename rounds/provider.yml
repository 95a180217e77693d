# A fictional provider. Its laboratories are invented and its results are simulated.
format: 1
name: Lodestone Proficiency Testing
address: 12 Compass Yard, 000 10 Magnetov
email: office@pt.example.org
logo: logo.svg
url: https://pt.example.org/
language: en
appeals: >-
  To appeal against an evaluation, write to office@pt.example.org within 30 days of the report,
  giving the round and your ID. Someone who took no part in the evaluation will answer within
  30 days.

# The demonstration secret is public. `ptsite secret --new` makes a real one.
secret_fingerprint: demonstration
sample_links:
  thistlewarp: A laboratory that passed
  ambervoll: A laboratory with warnings over six rounds
  vapnosotek: A laboratory with action signals
  maltozblunk: A laboratory with a result under review
  yarrowclink: A laboratory with a certificate
