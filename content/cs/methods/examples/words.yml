# The titles and names in the examples' rounds and budgets, model-translated.
# A word that is not here is shown as the data has it.

# Rounds
Sulfate in cement: Sírany v cementu
Sulfate content: Obsah síranů
Chloride in mixing water: Chloridy v záměsové vodě
Chloride: Chloridy
Concrete cubes: Betonové krychle
Compressive strength: Pevnost v tlaku
Density of hardened concrete: Objemová hmotnost ztvrdlého betonu
Density: Objemová hmotnost
Fines in sand: Jemné částice v písku
Fines content: Obsah jemných částic
washed: praní
dry: za sucha
Frost resistance of an aggregate: Mrazuvzdornost kameniva
Frost class: Třída mrazuvzdornosti
Two cements: Dva cementy
Sample 1: Vzorek 1
Sample 2: Vzorek 2
Colony count in water: Počet kolonií ve vodě
Colony count: Počet kolonií
Sieve analysis of sand: Sítový rozbor písku
Passing the sieve: Propad sítem
0.5 mm: 0,5 mm
Reinforcing bars of 10 mm: Betonářská výztuž 10 mm
Tensile strength: Pevnost v tahu

# A flask and a room
Volume of water in a flask: Objem vody v baňce
Volume at the mark: Objem po rysku
Maker's tolerance: Tolerance výrobce
Filling to the mark: Doplnění po rysku
Water temperature: Teplota vody
Room: Místnost
Reference temperature: Referenční teplota
Expansion of water: Roztažnost vody
Effect of the room on a mass: Vliv místnosti na hmotnost
Room temperature: Teplota místnosti
Air conditioning: Klimatizace
Set temperature: Nastavená teplota
Change of mass with temperature: Změna hmotnosti s teplotou

# Asphalt
Bulk density of asphalt: Objemová hmotnost asfaltové směsi
Dry, in air: Suché, na vzduchu
Soaked, in air: Nasáklé, na vzduchu
Soaked, under water: Nasáklé, pod vodou
Balance: Váhy
Water on the surface: Voda na povrchu
Surface drying: Osušení povrchu
Density of water: Hustota vody

# Vickers
Hardness of a reference block: Tvrdost referenční destičky
Mean of the indentations: Průměrná tvrdost z vtisků
Non-uniformity: Nerovnoměrnost
Error of the primary block: Chyba primární destičky
Primary block: Primární destička
Error of the machine: Chyba tvrdoměru
Correction for the machine: Korekce tvrdoměru
Hardness of this block: Tvrdost této destičky
Its mean diagonal: Její průměrná úhlopříčka
Machine: Tvrdoměr
Drift of the primary block: Drift primární destičky
Error in reading a diagonal: Chyba odečtu úhlopříčky
Resolution: Rozlišení
Hardness read on the primary block: Tvrdost naměřená na primární destičce
Diagonal on the primary block: Úhlopříčka na primární destičce
Hardness from the diagonals: Tvrdost z úhlopříček
The constant, which carries the scale: Konstanta, která nese stupnici
Test force: Zkušební síla
Mean diagonal: Průměrná úhlopříčka

# Steel bars
Tensile strength of a steel bar: Pevnost ocelové tyče v tahu
Mean maximum force: Průměrná největší síla
Scatter of the bars: Rozptýlení tyčí
Machine's class: Třída stroje
Its calibration: Kalibrace stroje
Nominal diameter: Jmenovitý průměr
Effect of the test speed: Vliv rychlosti zkoušky
Test speed: Rychlost zkoušky
Rounding of the result: Zaokrouhlení výsledku
Rounding: Zaokrouhlení
Tensile strength, top down: Pevnost v tahu, shora dolů
The laboratory's result: Výsledek laboratoře
Control chart: Regulační diagram
Its unknown bias: Neznámé vychýlení laboratoře
Past deviations: Dřívější odchylky
Assigned values: Vztažné hodnoty

# An end gauge
Length of an end gauge: Délka koncové měrky
Length of the standard: Délka etalonu
Certificate: Kalibrační list
Measured difference: Naměřený rozdíl
Repeated readings: Opakované odečty
Comparator, random: Komparátor, náhodná složka
Comparator, systematic: Komparátor, systematická složka
Expansion of the standard: Roztažnost etalonu
Handbook: Tabulky
Temperature minus 20 °C: Teplota minus 20 °C
Mean of the bed: Průměrná teplota stolu
Room's cycle: Kolísání v místnosti
Difference in expansion: Rozdíl roztažností
Unequal steels: Nestejné oceli
Difference in temperature: Rozdíl teplot
Unequal warmth: Nestejné prohřátí

# A resistance
Resistance: Elektrický odpor
Voltage: Napětí
Current: Proud
Phase angle: Fázový úhel
Readings: Odečty
