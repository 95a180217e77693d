format: 1
code: ZK 2026/1
title: Zkoušení kameniva
scheme: Kamenivo
language: cs
status: published
visibility: participants
simulated: true
coordinator: Koordinátor programu Kamenivo
checked_by: {name: Statistik, date: 2026-01-08}
approved_by: {name: Manažer kvality, date: 2026-01-09}
authorised_by: Manažer kvality
maximum_participants: 30
how_to_join: >-
  Napište na office@pt.example.org název a adresu laboratoře a zvolené části. Poplatek fakturujeme
  při odeslání vzorků a zprávu zpřístupníme po jeho úhradě.

dates:
  registration: 2026-02-27
  distribution: {from: 2026-03-16, to: 2026-03-20}
  testing: 2026-03-30
  results: 2026-10-09
  report: 2026-10-30

items: >-
  Pytlované vzorky písku, drceného kameniva, drceného štěrku a vápencového fileru. Každý materiál
  byl odebrán v jeden den z jedné skládky, promíchán a rozdělen rotačním děličem; vlhký písek byl
  ihned neprodyšně uzavřen. Každý pytel byl zvážen a prohlédnut a účastníkům byl přidělen náhodně.

subcontracted: Odběr a dělení materiálů provedl lom, který je dodal.

appeals: >-
  Proti hodnocení se lze odvolat do 30 dnů od vydání zprávy na adrese office@pt.example.org;
  uveďte kolo a své ID. Do 30 dnů vám odpoví osoba, která se na hodnocení nepodílela.

measurands:
  - id: zrnitost
    name: Zrnitost, propad sítem
    part: 1
    standard: ČSN EN 933-1
    item: Drobné kamenivo 0/4; 2,5 kg
    specification: Frakce 0/4
    unit: "% hmotnosti"
    replicates: 3
    levels: [4 mm, 2 mm, 1 mm, "0,5 mm", "0,25 mm", "0,125 mm", "0,063 mm"]
    instructions: Tři navážky properte a prosejte. Celkové propady uveďte na jedno desetinné místo.

  - id: FI
    name: Index plochosti
    part: 2
    standard: ČSN EN 933-3
    item: Hrubé kamenivo 8/16; 3 kg
    specification: Frakce 8/16
    unit: "% hmotnosti"
    replicates: 3
    instructions: Tutéž navážku zkoušejte třikrát.

  - id: SI
    name: Tvarový index
    part: 3
    standard: ČSN EN 933-4
    item: Hrubé kamenivo 8/16; 1,5 kg
    specification: Frakce 8/16
    unit: "% hmotnosti"
    replicates: 3
    instructions: Tutéž navážku zkoušejte třikrát.

  - id: Cc
    name: Podíl drcených zrn
    part: 4
    standard: ČSN EN 933-5
    item: Drcený štěrk 8/16; 1 kg
    specification: Frakce 8/16
    unit: "% hmotnosti"
    replicates: 3
    instructions: Vzorek už neprosévejte. Celý jej třikrát roztřiďte.

  - id: Ctc
    name: Podíl zcela drcených zrn
    part: 4
    standard: ČSN EN 933-5
    item: Drcený štěrk 8/16; 1 kg
    specification: Frakce 8/16
    unit: "% hmotnosti"
    replicates: 3

  - id: Cr
    name: Podíl zaoblených zrn
    part: 4
    standard: ČSN EN 933-5
    item: Drcený štěrk 8/16; 1 kg
    specification: Frakce 8/16
    unit: "% hmotnosti"
    replicates: 3

  - id: Ctr
    name: Podíl zcela zaoblených zrn
    part: 4
    standard: ČSN EN 933-5
    item: Drcený štěrk 8/16; 1 kg
    specification: Frakce 8/16
    unit: "% hmotnosti"
    replicates: 3

  - id: SE10
    name: Ekvivalent písku
    part: 5
    standard: ČSN EN 933-8, příloha A
    item: Drobné kamenivo 0/4; 1 kg
    specification: Frakce 0/4
    unit: "-"
    replicates: 3
    instructions: Vzorek rozdělte na tři navážky.

  - id: MB
    name: Hodnota methylenové modři
    part: 6
    standard: ČSN EN 933-9
    item: Drobné kamenivo 0/2; 1 kg
    specification: Frakce 0/2
    unit: g/kg
    replicates: 3
    instructions: Vzorek rozdělte na tři navážky.

  - id: filer
    name: Zrnitost fileru, propad sítem
    part: 7
    standard: ČSN EN 933-10
    item: Vápencový filer
    unit: "% hmotnosti"
    replicates: 3
    levels: ["0,125 mm", "0,063 mm"]
    instructions: Vzorek rozdělte na tři navážky.

  - id: MDE
    name: Součinitel mikro-Deval
    part: 8
    standard: ČSN EN 1097-1
    item: Hrubé kamenivo 10/14; dvě navážky po 500 g
    specification: Frakce 10/14
    unit: "-"
    replicates: 1
    instructions: Obě navážky zkoušejte za mokra a jako jediný výsledek uveďte jejich průměr.

  - id: LA
    name: Součinitel Los Angeles
    part: 9
    standard: ČSN EN 1097-2, kap. 5
    item: Hrubé kamenivo 8/16; 15 kg
    specification: Frakce 8/16
    unit: "-"
    replicates: 1
    instructions: Připravte jednu navážku o hmotnosti 5000 g.

  - id: SZ
    name: Hodnota drcení rázem
    part: 10
    standard: ČSN EN 1097-2, kap. 6
    item: Hrubé kamenivo 8/12,5; jedna navážka
    specification: Frakce 8/12,5
    unit: "% hmotnosti"
    replicates: 1

  - id: rho_b
    name: Sypná hmotnost volně sypaného kameniva
    part: 11
    standard: ČSN EN 1097-3
    item: Drobné kamenivo 2/4; 10 kg
    specification: Frakce 2/4
    unit: Mg/m³
    replicates: 3
    instructions: Vzorek rozdělte na tři navážky.

  - id: v
    name: Mezerovitost
    part: 11
    standard: ČSN EN 1097-3
    item: Drobné kamenivo 2/4; 10 kg
    specification: Frakce 2/4
    unit: "%"
    replicates: 3

  - id: w
    name: Vlhkost
    part: 12
    standard: ČSN EN 1097-5
    item: Drobné kamenivo 0/4; 3 kg, neprodyšně uzavřeno
    specification: Frakce 0/4
    unit: "% hmotnosti"
    replicates: 3
    instructions: Všechny tři navážky zvažte hned po otevření pytle.

  - id: rho_a
    name: Zdánlivá objemová hmotnost zrn
    part: 13
    standard: ČSN EN 1097-6, kap. 8
    item: Hrubé kamenivo 4/8; 5 kg
    specification: Frakce 4/8
    unit: Mg/m³
    replicates: 3
    instructions: Vzorek rozdělte na tři navážky.

  - id: WA24
    name: Nasákavost
    part: 13
    standard: ČSN EN 1097-6, kap. 8
    item: Hrubé kamenivo 4/8; 5 kg
    specification: Frakce 4/8
    unit: "%"
    replicates: 3

  - id: rho_f
    name: Měrná hmotnost fileru
    part: 14
    standard: ČSN EN 1097-7
    item: Vápencový filer
    unit: Mg/m³
    replicates: 1

  - id: F
    name: Ztráta hmotnosti po zmrazování a rozmrazování
    part: 15
    standard: ČSN EN 1367-1
    item: Hrubé kamenivo 8/16; 10 kg
    specification: Frakce 8/16
    unit: "% hmotnosti"
    replicates: 3
    instructions: Vzorek rozdělte na tři navážky.

  - id: MS
    name: Ztráta hmotnosti po zkoušce síranem hořečnatým
    part: 16
    standard: ČSN EN 1367-2
    item: Hrubé kamenivo 8/16; 5 kg
    specification: Frakce 8/16
    unit: "% hmotnosti"
    replicates: 1
    instructions: Zkoušejte dvě navážky a jako jediný výsledek uveďte jejich průměr.

  - id: M1
    name: Ztráta hmotnosti po varu
    part: 17
    standard: ČSN EN 1367-3
    item: Hrubé čedičové kamenivo
    unit: "% hmotnosti"
    replicates: 3

  - id: SLA
    name: Ztráta pevnosti po varu
    part: 17
    standard: ČSN EN 1367-3
    item: Hrubé čedičové kamenivo
    unit: "% hmotnosti"
    replicates: 3

  - id: ASR_TP137
    name: Reaktivnost s alkáliemi, zrychlená zkouška
    part: 18
    standard: TP 137, přílohy 1 a 2
    item: Hrubé kamenivo, 1 kg
    unit: "% délky"
    replicates: 1

  - id: ASR_CSN
    name: Reaktivnost s alkáliemi, dlouhodobá zkouška
    part: 19
    standard: ČSN 72 1179, kap. B
    item: Hrubé kamenivo, 1 kg
    unit: "% délky"
    replicates: 1
    evaluation:
      assigned_value: horn

decisions:
  - part: 10
    action: withdraw
    reason: Výsledek zaslalo méně než pět laboratoří, což ke konsenzuální hodnotě nestačí.
