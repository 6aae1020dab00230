"""The pages, tiles and files of the maps app. `access`, `context` and `responses` hold what the views share."""
