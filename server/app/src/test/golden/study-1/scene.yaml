kind: scene
version: 1
room: {size: [8, 3, 8], walls: "#b0b0b0", viewer: [0, 1.2, 0]}
places:
  left: {right: -30 deg, distance: 2 m}
  right: {right: 30 deg, distance: 2 m}
  shelf: [1, 1.5, 3]
things:
  fixation: {shape: cross, size: 1 deg, color: black}
  ball: {shape: sphere, size: 20 cm, color: "#ff8000", at: shelf, grabbable: true}
  sign: {text: Défense d'entrer, size: 0.1, width: 1.5, turn: 15, follows-head: true}
  bucket: {zone: bucket, size: [0.4, 0.3], at: left}
  lamp: {prefab: lamp, properties: {glow: 0.5}}
scenery: [fixation]
