# highlight-html examples/chickwts.Rmd --config examples/chickwts.yaml
tags: "#bggrey { background: #d3d3d3 } #bglightred { background: #ff9999 }"
digits: 3
rules:
  - "avg_weight > 270 => #bggrey"
  - "avg_weight > 300 => #bgblack"
  - "sd_weight > 60 => #bglightred"
  - 'feed == "horsebean" => #textblue'
output: out/
