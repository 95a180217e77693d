#import "style.typ": *
#import "blocks.typ": blocks

#show: frame

#letterhead
#block(inset: (left: 95mm, y: 8mm))[#strong(data.name) \ #data.address]
#grid(columns: (1fr, auto), text(fill: colours.quiet, data.number), data.day)
#heading(data.title)
#blocks(data.blocks)
