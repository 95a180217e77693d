format: 1
name: Řeřicha Proficiency
address: 1 Provider Square
email: office@pt.example.org
url: https://pt.example.org/site/
secret_fingerprint: '3ca522050cb2f0e1'
approval: required
not_names: [Beton]
