%% Answers every Gx CCR with 2001 on OTP's own Diameter stack, and stores nothing.
-module(responder).
-export([main/1, peer_up/3, peer_down/3, handle_request/3]).
-include_lib("diameter/include/diameter.hrl").

-define(GX, 16777238).
-define(HOST, <<"responder.bench.test">>).
-define(REALM, <<"bench.test">>).

main([Port]) ->
    ok = diameter:start(),
    ok = diameter:start_service(?MODULE, [
        {'Origin-Host', ?HOST}, {'Origin-Realm', ?REALM}, {'Vendor-Id', 0}, {'Product-Name', "Responder"},
        {'Auth-Application-Id', [?GX]},
        {decode_format, map}, {string_decode, false}, {restrict_connections, false},
        {application, [{alias, base}, {dictionary, diameter_gen_base_rfc6733}, {module, ?MODULE}]},
        {application, [{alias, gx}, {dictionary, gx}, {module, ?MODULE}]}]),
    Socket = [{ip, {127, 0, 0, 1}}, {port, list_to_integer(Port)}, {reuseaddr, true}, {nodelay, true}],
    {ok, Transport} =
        diameter:add_transport(?MODULE, {listen, [{transport_module, diameter_tcp}, {transport_config, Socket}]}),
    await_listener(Transport),
    io:format("Listening~n").

await_listener(Transport) ->
    case diameter_tcp:ports(Transport) of
        [] -> timer:sleep(10), await_listener(Transport);
        _ -> ok
    end.

peer_up(_Service, _Peer, State) -> State.
peer_down(_Service, _Peer, State) -> State.

handle_request(#diameter_packet{msg = ['CCR' | Request]}, _Service, _Peer) ->
    Echo = maps:with(['Session-Id', 'Auth-Application-Id', 'CC-Request-Type', 'CC-Request-Number'], Request),
    {reply, ['CCA' | Echo#{'Origin-Host' => ?HOST, 'Origin-Realm' => ?REALM, 'Result-Code' => [2001]}]}.
