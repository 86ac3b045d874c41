"""XBRL-CSV packages of the EBA's Pillar 3 Data Hub."""
