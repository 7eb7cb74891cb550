package app_test

import (
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"testing"

	"cosmossdk.io/log"
	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/server/api"
	"github.com/cosmos/cosmos-sdk/server/config"
	"github.com/stretchr/testify/require"
	"google.golang.org/genproto/googleapis/api/annotations"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/clobchain/clobchain/app"
	history "github.com/clobchain/clobchain/indexer/types"
	tu "github.com/clobchain/clobchain/testutil"
)

// A failure here most likely means that "make proto" was not run.
func TestOpenAPIDescribesEveryService(t *testing.T) {
	a, registry := tu.NewChain(t).App(), app.GetEncoding().InterfaceRegistry
	clientCtx := client.Context{}.WithInterfaceRegistry(registry)
	server := api.New(clientCtx, log.NewNopLogger(), nil)
	a.RegisterAPIRoutes(server, config.APIConfig{})
	reply := httptest.NewRecorder()
	server.Router.ServeHTTP(reply, httptest.NewRequest(http.MethodGet, "/openapi.json", nil))
	require.Equal(t, "application/json", reply.Header().Get("Content-Type"))
	var description struct {
		Paths       map[string]map[string]struct{ OperationID string }
		Definitions map[string]struct{ Properties map[string]any }
	}
	require.NoError(t, json.Unmarshal(reply.Body.Bytes(), &description))

	described := map[string]string{}
	for path, methods := range description.Paths {
		for _, operation := range methods {
			require.NotContains(t, described, operation.OperationID)
			described[operation.OperationID] = path
		}
	}

	a.RegisterTxService(clientCtx)
	a.RegisterTendermintService(clientCtx)
	a.RegisterNodeService(clientCtx, config.Config{})
	services, served := grpc.NewServer(), map[string]string{}
	a.RegisterGRPCServer(services)
	// The start command adds these.
	history.RegisterQueryServer(services, &history.UnimplementedQueryServer{})
	history.RegisterClearingQueryServer(services, &history.UnimplementedClearingQueryServer{})
	for name := range services.GetServiceInfo() {
		descriptor, err := registry.FindDescriptorByName(protoreflect.FullName(name))
		// Reflection has no REST routes, and buf.gen.openapi.yaml says why IBC's core is left out.
		if strings.Contains(name, "reflection") || strings.HasPrefix(name, "ibc.core.") {
			continue
		}
		require.NoError(t, err)
		methods := descriptor.(protoreflect.ServiceDescriptor).Methods()
		for i := range methods.Len() {
			method := methods.Get(i)
			if rule := proto.GetExtension(method.Options(), annotations.E_Http).(*annotations.HttpRule); rule != nil {
				id := strings.ReplaceAll(string(descriptor.ParentFile().Package().Append(method.Name())), ".", "_")
				served[id] = strings.ReplaceAll(rule.GetGet()+rule.GetPost(), "=**", "")
				for j, other := range rule.AdditionalBindings {
					served[id+strconv.Itoa(j+2)] = other.GetGet()
				}
			}
		}
	}
	require.Equal(t, served, described)

	for name, definition := range description.Definitions {
		descriptor, _ := registry.FindDescriptorByName(protoreflect.FullName(name))
		if message, ok := descriptor.(protoreflect.MessageDescriptor); ok && strings.HasPrefix(name, "clobchain.") {
			var fields []string
			for i := range message.Fields().Len() {
				fields = append(fields, string(message.Fields().Get(i).Name()))
			}
			require.ElementsMatch(t, fields, slices.Collect(maps.Keys(definition.Properties)), name)
		}
	}
}
