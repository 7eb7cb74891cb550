// Command merge joins the descriptions on its standard input, one for each .proto file, and mends what
// protoc-gen-swagger cannot know of a Cosmos chain.
package main

import (
	"encoding/json"
	"log"
	"os"
	"strings"
)

type object = map[string]any

type description struct {
	Swagger     string                       `json:"swagger"`
	Info        object                       `json:"info"`
	Consumes    []string                     `json:"consumes"`
	Produces    []string                     `json:"produces"`
	Paths       map[string]map[string]object `json:"paths"`
	Definitions map[string]object            `json:"definitions"`
}

func main() {
	var d description
	for decoder := json.NewDecoder(os.Stdin); decoder.More(); {
		if err := decoder.Decode(&d); err != nil { // which adds to its maps
			log.Fatal(err)
		}
	}
	d.Info = object{
		"title": "Clobchain", "version": "v1",
		"description": "The REST routes of a node. Amounts are whole base units, sizes quantums and prices subticks. A message that is not set is null.",
	}
	for _, methods := range d.Paths {
		for _, operation := range methods {
			// Every module calls its service Query, so only the package makes an id unique.
			service := operation["tags"].([]any)[0].(string)
			pkg := service[:strings.LastIndex(service, ".")]
			operation["tags"] = []string{pkg}
			operation["operationId"] = strings.ReplaceAll(pkg, ".", "_") + "_" + operation["operationId"].(string)
		}
	}
	d.Definitions["google.protobuf.Any"] = object{
		"type": "object", "description": "A message of any type, with its own fields beside @type.",
		"properties": object{"@type": object{"type": "string"}}, "additionalProperties": true,
	}
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	if err := encoder.Encode(d); err != nil {
		log.Fatal(err)
	}
}
