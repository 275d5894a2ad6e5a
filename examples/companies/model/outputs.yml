connections:
  # A file in Penstock's home, so the example needs no server.
  embedded:
    url: jdbc:h2:${penstock.home}/companies

relations:
  company_tree:
    kind: jdbcTable
    connection: embedded
    table: company_tree
    schema:
      kind: inline
      fields:
        - {name: company_number, type: long}
        - {name: name, type: "varchar(80)", nullable: false}
        - {name: country, type: "char(2)"}
        - {name: parent_company_number, type: long}
        - {name: tree_id, type: long}
    primaryKey: company_number
    indexes:
      - {name: company_tree_by_tree, columns: tree_id}

  company_tree_delta:
    kind: deltaTable
    table: company_tree
    schema:
      kind: avro
      file: schema/company_tree.avsc

targets:
  database:
    kind: relation
    mapping: named_hierarchy
    relation: company_tree
  lake:
    kind: relation
    mapping: organization_hierarchy
    relation: company_tree_delta
