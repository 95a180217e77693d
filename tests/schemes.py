"""A round with every kind of scheme, for the laboratories of `providers.IDS`."""

import yaml

from tests.providers import IDS, add_round

MEASURANDS = yaml.safe_load("""
- {id: bend, name: Bend test, kind: nominal, categories: [no crack, crack]}
- {id: class, name: Size class, kind: ordinal, categories: [<1 mm, "1,5", "=2", "yes"],
   evaluation: {within: 1}}
- {id: med, name: Density, unit: kg/m3, replicates: 1,
   evaluation: {assigned_value: median, sigma_pt: niqr}}
- {id: tol, name: Strength, unit: MPa, replicates: 1,
   evaluation: {assigned_value: {method: reference, value: 50}, score: P_A,
                tolerance: {percent: 5, value: 2}}}
- {id: lim, name: Chloride, unit: mg/l, replicates: 1,
   evaluation: {assigned_value: {method: reference, value: 11.5, U: 0.2}, sigma_pt: {value: 1.2},
                rate_limits: true}}
- {id: grp, name: Sulfate, unit: "%", replicates: 1, methods: [ICP, XRF],
   evaluation: {by_method: true, minimum_participants: 3, assigned_value: mean,
                sigma_pt: {percent: 2}}}
- {id: cfu, name: Colonies, unit: 1/g, replicates: 2,
   evaluation: {scale: log10, sigma_pt: {value: 0.2}}}
- {id: act, name: Activity, unit: kBq, replicates: 1,
   evaluation: {assigned_value: {method: reference, value: 100, U: 1}, score: En}}
""")
# For each ID: value 1, value 2, U, k and method, as far as they are given.
SENT = {
    "bend": ["crack", "No Crack", *["no crack"] * 6],
    "class": ["=2", "1.5", "1.5", "<1mm", "1.5", "1.5", "YES", "1.5"],
    "med": ["2312", "2296", "2321", "2305", "2309", "2316", "2301", "2290"],
    "tol": ["52.5", "50.4", "47.6", "49", "50", "51", "50.2", "49.5"],
    "lim": ["<0.5", "11.2", "<8.6", "<15", "10.8", "12.1", "11.6", "11.9"],
    "grp": [
        *(f"{x},,,,icp" for x in (2.15, 2.00, 2.01, 2.02)),
        *(f"{x},,,,XRF" for x in (2.40, 2.42, 2.44)),
        "2.2",
    ],
    "cfu": [
        "52000,47000,8000",
        "12000,15000,6000",
        "9000,11000",
        "0,300",
        "21000,18000",
        "14000,13000",
        "6500,8000",
        "16000,20000",
    ],
    "act": ["103,,2,1", "103,,2,2", "100.9,,3,3", *["100.2,,1.5"] * 5],
}
CONFIRMED = [{"action": "confirm", "participant": "2051", "measurand": "grp", "reason": "Asked"}]


def results_text(**changed):
    """`changed` has, by measurand, other texts by ID."""
    sent = {name: dict(zip(IDS.values(), texts, strict=True)) for name, texts in SENT.items()}
    rows = [
        f"{id_},{name},{text}" + "," * (4 - text.count(","))
        for name in sent
        for id_, text in (sent[name] | changed.get(name, {})).items()
    ]
    return "\n".join(["participant,measurand,value 1,value 2,U,k,method", *rows, ""])


def add_schemes(project, name="r1", results=None, **keys):
    keys["decisions"] = [*CONFIRMED, *keys.get("decisions", ())]
    return add_round(project, name, results or results_text(), **{"measurands": MEASURANDS} | keys)
