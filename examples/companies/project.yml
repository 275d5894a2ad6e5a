name: companies
version: "1.0"
description: Finds the group that each company of an invented register belongs to.
modules:
  - model
