relations:
  register:
    kind: file
    format: csv
    location: data/companies.csv
    options:
      header: true
    schema:
      kind: inline
      fields:
        - {name: company_number, type: long, nullable: false}
        - {name: name, type: string, nullable: false}
        - {name: parent_company_number, type: long}
        - {name: country, type: "char(2)"}
        - {name: founded, type: date}

mappings:
  register:
    kind: relation
    relation: register

  # A company without a parent starts a tree of its own.
  companies:
    kind: sql
    sql: |
      SELECT *, CASE WHEN parent_company_number IS NULL THEN company_number END AS tree_id
      FROM register

  # Each round hands the tree_id one level further down, until nothing changes.
  organization_hierarchy:
    kind: iterativeSql
    input: companies
    sql: |
      SELECT COALESCE(parent.tree_id, c.tree_id) AS tree_id,
             c.parent_company_number,
             c.company_number
      FROM companies c
      LEFT JOIN __this__ parent ON c.parent_company_number = parent.company_number

  named_hierarchy:
    kind: sql
    sql: |
      SELECT h.*, c.name, c.country
      FROM organization_hierarchy h
      JOIN companies c USING (company_number)
