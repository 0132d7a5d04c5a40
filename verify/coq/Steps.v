(* If the checker accepts an invariant, it holds at the start of a run and after each bin. *)
From Coq Require Import FMapPositive Lia.
From Gridbound Require Import Definitions Greedy Checker Sizes Program Packings Facts Invariant Loads.

Definition view (t : Z) (m : memory) (y : nat -> Z) (v : quantity) : Z :=
  match v with Own v => m v | Opt i => y i | Scale => t end.

Section Steps.
  Context {X : setting} {U : Z} (Hsuits : suits X U) (HU : 2 * wobble X < U) (rules : list rule) (V : invariant).
  Context (Htick : at_size U (tick V) = 1) (table : PositiveMap.t node).
  Local Notation real := (real_sizes X U).
  Local Notation k := (length real).
  Local Notation loads := (loads_within X (length (sizes X)) (highest X)).
  Context (Hok : invariant_ok X rules V loads table = true) (t : Z).
  Local Notation HU0 := (unit_positive Hsuits).
  Local Notation Hpositive := (sizes_positive Hsuits).

  Lemma invariant_parts : sizes_ok X = true /\ 0 < modulus V /\ (free V = true -> modulus V = 1) /\
    (forall claim, In claim (always V) -> of_arrears claim = true) /\
    (forall r, (r < Z.to_nat (modulus V))%nat -> start_ok X V table r = true) /\
    forall id n, PositiveMap.find id table = Some n -> node_ok X rules V loads table id n = true.
  Proof.
    pose proof Hok as [[[[[? ?]%andb_prop Hfree]%andb_prop Halways]%andb_prop Hstarts]%andb_prop Hnodes]%andb_prop.
    rewrite forallb_forall in Halways, Hstarts, Hnodes. conjuncts. repeat split; auto.
    - intros E. rewrite E in Hfree. now apply Z.eqb_eq.
    - intros r Hr. apply Hstarts, in_seq. lia.
    - intros id n Hfind. now apply (Hnodes (id, n)), PositiveMap.elements_correct.
  Qed.
  Local Notation Hsizes := (proj1 invariant_parts).

  Lemma congruent_spec a b : congruent V a b = true <-> (modulus V | a - b).
  Proof. unfold congruent. rewrite Z.eqb_eq. apply Z.mod_divide. pose proof invariant_parts. lia. Qed.

  (* The policy has the memory m, and OPT the items y. *)
  Record sane (m : memory) (y : nat -> Z) : Prop := {
    policy_left : forall i, 0 <= m (Left i);
    opt_left : forall i, 0 <= y i;
    counts_known : forall i, m (Count i) = if free V then m (Count i) else amount_of X i * t;
    always_holds : Forall (holds U (view t m y) 0) (always V) }.

  Definition has_remainders (m : memory) (rest : nat -> Z) : Prop := forall i, (i < k)%nat -> (modulus V | m (Left i) - rest i).

  Definition at_node (n : node) (state : Z) (m : memory) (y : nat -> Z) (excess : Z) : Prop :=
    Forall (holds U (view t m y) excess) (facts n) /\
    (is_stop n = true \/ state_of n = state /\ has_remainders m (fun i => nth i (remainders n) 0)).

  Definition covered (state : Z) (m : memory) (y : nat -> Z) (excess : Z) : Prop :=
    exists id n, PositiveMap.find id table = Some n /\ at_node n state m y excess.

  Lemma always_moves m y excess m' y' excess' : (forall r j, m' (Arrears r j) = m (Arrears r j)) ->
    Forall (holds U (view t m y) excess) (always V) -> Forall (holds U (view t m' y') excess') (always V).
  Proof.
    rewrite !Forall_forall. intros Hsame H claim Hin. specialize (H claim Hin). apply invariant_parts in Hin.
    apply andb_prop in Hin as [? Hterms]. rewrite forallb_forall in Hterms. conjuncts. unfold holds in *.
    rewrite (dot_shift _ (view t m y) _ (fun _ => 0)), (dot_zero _ (fun _ => 0)); [nia|reflexivity|].
    intros term Hterm%Hterms. destruct (snd term) as [[]| |]; try discriminate. cbn. rewrite Hsame. lia.
  Qed.

  Lemma general_spec m y excess own : sane m y -> Forall (holds U (view t m y) excess) own ->
    Forall (holds U (view t m y) excess) (with_general X V own).
  Proof.
    intros [Hx Hy _ Halways] Hown. unfold with_general. rewrite !Forall_app. repeat split; [assumption|eapply always_moves; eauto|].
    constructor; [now apply (holds_whole HU0)|]. apply Forall_flat_map, Forall_forall. intros i _. specialize (Hx i). specialize (Hy i).
    repeat constructor; apply (holds_whole HU0); rewrite dot_cons, dot_nil; cbn [fst snd view x_]; lia.
  Qed.

  Lemma enters_spec n state m rest : enters X V n state rest = true -> has_remainders m rest ->
    is_stop n = true \/ state_of n = state /\ has_remainders m (fun i => nth i (remainders n) 0).
  Proof.
    intros Henters H. apply orb_prop in Henters as [|[?%Z.eqb_eq Hrest]%andb_prop]; [now left|right]. split; [assumption|]. intros i Hi.
    destruct (H i Hi) as [a ?], (proj1 (congruent_spec _ _) (all_kinds _ Hrest i Hi)) as [b ?]. exists (a + b). lia.
  Qed.

  Lemma edge_spec allows own state rest e m y excess : edge_ok X V table allows own state rest e = true ->
    sane m y -> Forall (holds U (view t m y) excess) own -> has_remainders m rest ->
    exists id n, PositiveMap.find id table = Some n /\ at_node n state m y excess /\ allows id n = true.
  Proof.
    intros H Hsane Hknown%(general_spec _ _ _ _ Hsane) Hrest. destruct e as [|id sums]; cbn [edge_ok] in H.
    - apply existsb_exists in H as (i & Hi%(@in_kinds X U) & H). destruct (bound_of _ _) as [n|] eqn:E; [|discriminate].
      apply (bound_of_spec Hknown), (holds_whole HU0) in E. rewrite dot_cons, dot_nil in E.
      apply andb_prop in H as [Hhas%(has_spec Hsuits Hknown) H]. cbn [fst snd view x_] in E, Hhas.
      replace n with (m (Left i)) in H by lia. now rewrite (proj2 (congruent_spec _ _) (Hrest i Hi)) in H.
    - destruct (PositiveMap.find id table) as [n|] eqn:E; [|discriminate]. apply andb_prop in H as [[? ?]%andb_prop Hfacts].
      exists id, n. repeat split; eauto using enters_spec. rewrite forallb_forall in Hfacts. apply Forall_forall. intros claim Hin%Hfacts.
      revert Hin. apply (knows_spec HU0), Forall_app. split; [apply (derived_spec HU0)|]; exact Hknown.
  Qed.

  (* Passes and questions lead to a bin or a stop. *)
  Lemma settles state m y excess : sane m y -> covered state m y excess ->
    exists id n, PositiveMap.find id table = Some n /\ at_node n state m y excess /\ (is_stop n = true \/ is_bin n = true).
  Proof.
    intros Hsane (id & n & H). revert n H. induction id as [id IH] using (well_founded_ind (well_founded_ltof _ Pos.to_nat)).
    intros n (Hfind & Hat). pose proof Hfind as Hnode. apply invariant_parts in Hnode. unfold node_ok in Hnode.
    destruct (is_stop n) eqn:Hstop; [eauto 6|]. destruct (is_bin n) eqn:Hbin; [eauto 6|].
    destruct Hat as (Hfacts & [|(<- & Hrest)]); [congruence|].
    assert (exists own e, Forall (holds U (view t m y) excess) own /\
              edge_ok X V table (fun target next => Pos.ltb target id || is_bin next) own (state_of n) (fun i => nth i (remainders n) 0) e = true)
      as (own & e & Hown & He).
    { unfold is_stop in Hstop. unfold is_bin in Hbin. destruct (step_of n) as [|e|question b yes no|]; try discriminate; [eauto|].
      apply andb_prop in Hnode as [Hyes Hno]. destruct (Z_le_gt_dec (dot (snd question) (view t m y)) b);
        (eexists _, _; split; [|exact Hyes + exact Hno]; constructor; [|assumption]; apply (holds_whole HU0); rewrite ?dot_times; lia). }
    destruct (edge_spec _ _ _ _ _ _ _ _ He Hsane Hown Hrest) as (next & n' & ? & ? & [Hlt%Pos.ltb_lt|]%orb_prop); [|eauto 6].
    apply (IH next ltac:(unfold ltof; lia) n'). auto.
  Qed.

  Lemma counts_spec m y i : sane m y -> dot (count_terms X V i) (view t m y) = m (Count i).
  Proof. intros H. rewrite (counts_known _ _ H). unfold count_terms. destruct (free V); rewrite dot_cons, dot_nil; cbn [fst snd view n_]; lia. Qed.

  Lemma is_met_spec m y c : sane m y -> is_met m c = (0 <=? fst c + dot (terms_of X V c) (view t m y)).
  Proof.
    intros Hsane. unfold terms_of. rewrite dot_substitute; [unfold dot, worth; now rewrite map_map|].
    intros [[]| |]; rewrite ?counts_spec, ?dot_cons, ?dot_nil by assumption; cbn [fst snd view]; lia.
  Qed.

  Section Bin.
    Context (n : node) (m : memory) (y : nat -> Z) (excess bin : Z) (lo hi : size).
    Context (Hsane : sane m y) (Hfacts : Forall (holds U (view t m y) excess) (facts n)).
    Context (Hrest : has_remainders m (fun i => nth i (remainders n) 0)).
    Context (Hrange : at_size U lo <= bin <= at_size U hi) (Hbin : 0 < bin <= at_size U (highest X)).
    Local Notation known := (with_general X V (facts n)).
    Local Notation Hknown := (general_spec _ _ _ _ Hsane Hfacts).

    Lemma rules_spec ok later : forall number, rules_ok X V (state_of n) known lo hi ok number later = true ->
      ok (fst (first_rule U (state_of n) m bin number later)) (snd (first_rule U (state_of n) m bin number later)) = true.
    Proof.
      induction later as [|r later IH]; intros number H; cbn [rules_ok first_rule] in *; [exact H|].
      destruct (applies U (state_of n) m bin r) eqn:Happlies, (cannot_apply _ _ _ _ _ _ _) eqn:Hcannot; auto.
      - exfalso. apply andb_prop in Happlies as [Hwhere Hmet]. rewrite forallb_forall in Hmet. conjuncts. unfold cannot_apply in Hcannot.
        destruct (Z.eqb_spec (in_state r) (state_of n)); [|contradiction].
        destruct (below X hi _) eqn:B1; [apply (below_spec Hsuits) in B1; unfold at_size in *; lia|].
        destruct (below X _ lo) eqn:B2; [apply (below_spec Hsuits) in B2; unfold at_size in *; lia|].
        apply existsb_exists in Hcannot as (c & Hc%Hmet & Hfails%(stays_below_spec HU0 Hknown)).
        rewrite (is_met_spec m y) in Hc by assumption. conjuncts. lia.
      - now apply andb_prop in H.
      - apply andb_prop in H as [_ H]. destruct (must_apply _ _ _ _ _ _ _) eqn:Hmust; [exfalso|auto].
        apply andb_prop in Hmust as [[[Hstate ?%(at_most_spec Hsuits)]%andb_prop ?%(at_most_spec Hsuits)]%andb_prop Hmet].
        rewrite forallb_forall in Hmet. apply not_true_iff_false in Happlies. apply Happlies. unfold applies, at_size in *.
        rewrite Hstate, !andb_true_iff, !Z.leb_le, forallb_forall. repeat split; try lia.
        intros c Hc%Hmet%(stays_below_spec HU0 Hknown). rewrite dot_times in Hc. rewrite (is_met_spec m y) by assumption. apply Z.leb_le. lia.
    Qed.

    Lemma packing_spec wished expected : packing_ok X known lo hi wished expected = true -> (forall i, 0 <= expected i) ->
      let packed := packing real (fun i => m (Left i)) wished bin in
      (forall i, (i < k)%nat -> packed i = expected i) \/ exists i, (i < k)%nat /\ m (Left i) < expected i /\ packed i = m (Left i).
    Proof.
      intros [[Hwish%(at_most_spec Hsuits) Hfits%(at_most_spec Hsuits)]%andb_prop Hfull]%andb_prop H0. rewrite whole_bulk_spec in Hwish, Hfits.
      apply (packing_agrees Hpositive); [apply Hsane|assumption|lia|lia|]. intros j Hj.
      pose proof (all_kinds _ Hfull j Hj) as [Hgone%(at_most_left_spec Hsuits Hknown)|[? Hover%(below_spec Hsuits)]%andb_prop]%orb_prop; [now left|].
      rewrite !plus_spec, whole_bulk_spec, !bulk_spec, size_at_spec in Hover. conjuncts. lia.
    Qed.

    Section Choice.
      Context (number : nat) (all : list choice).
      Let chosen := best (fun j => m (Arrears number j) + share (nth j all (no_choice (state_of n)))) (length all).
      Let taken := nth chosen all (no_choice (state_of n)).
      Let counted := changed (state_of n) number all chosen m.

      Lemma counted_spec y' term : is_set taken term = false ->
        view t counted y' (snd term) = view t m y' (snd term) + change_by n number all chosen (snd term).
      Proof.
        unfold is_set. destruct (snd term) as [[]| |]; cbn [view counted changed change_by]; unfold counted, changed; try lia.
        fold taken. destruct (find _ _) as [each|]; [intros ->|]; lia.
      Qed.

      Lemma upkeep_spec : upkeep_ok V n number all chosen = true -> Forall (holds U (view t counted y) 0) (always V).
      Proof.
        unfold upkeep_ok. set (derived := if Nat.leb _ _ then _ else _). rewrite forallb_forall. intros H.
        assert (Hbefore : Forall (holds U (view t m y) 0) (always V ++ derived)).
        { apply Forall_app. split; [apply Hsane|]. subst derived. destruct (Nat.leb _ _); [constructor|].
          apply (derived_spec HU0), Forall_app. split; [|apply Hsane]. apply Forall_map, Forall_forall. intros j Hj%in_seq.
          apply (holds_whole HU0). rewrite dot_normal, !dot_cons, dot_nil. cbn [fst snd view a_].
          pose proof (proj2 (best_spec (fun j => m (Arrears number j) + share (nth j all (no_choice (state_of n)))) (length all)) j) as B.
          cbv beta in B. fold chosen in B. lia. }
        apply (always_moves (fun v => m v + change_by n number all chosen (Own v)) y 0); [reflexivity|].
        apply Forall_forall. intros claim Hin%H. revert Hin. apply (knows_spec HU0).
        apply (raised_spec Hbefore) with (delta := change_by n number all chosen); [|lia].
        intros _ term _ _. destruct (snd term); cbn [view change_by]; lia.
      Qed.

      (* OPT has moved. *)
      Context (y' : nat -> Z) (excess' : Z) (moved : list fact) (Hy' : forall i, 0 <= y' i).
      Context (Hmoved : Forall (holds U (view t m y') excess') moved).

      Lemma choices_spec cases : choices_ok X V loads table n known moved lo hi number all cases = true ->
        let next := snd (answer_by real (state_of n) m bin number all) in sane (snd next) y' /\ covered (fst next) (snd next) y' excess'.
      Proof.
        unfold choices_ok. rewrite forallb_forall. intros H. specialize (H chosen ltac:(apply in_seq; split; [lia|apply best_spec])).
        destruct (find _ cases) as [c|]; [|discriminate]. unfold case_ok in H. cbn [answer_by fst snd]. fold chosen. fold taken counted in H |- *.
        set (listed := expected _ _ _ _) in H. set (kept := raised _ (filter _ moved)) in H.
        apply andb_prop in H as [[[Hpacking Hupkeep%upkeep_spec]%andb_prop Hfull]%andb_prop Hshorts].
        apply packing_spec in Hpacking; [|lia]. cbv zeta in Hpacking.
        pose proof (packing_fills Hpositive (fun i => m (Left i)) (wish taken) bin (policy_left _ _ Hsane) ltac:(lia)) as Hfills.
        set (packed := packing real _ _ bin) in *.
        assert (Hsane' : sane (without packed counted) y').
        { split; [intros i; pose proof (proj2 Hfills i); cbn in *; lia|assumption|apply Hsane|]. revert Hupkeep. now apply always_moves. }
        assert (Hkept : Forall (holds U (view t counted y') excess') kept).
        { apply (raised_spec (incl_Forall (incl_filter _ _) Hmoved)) with (delta := change_by n number all chosen); [|lia].
          intros claim term [_ Hclaim]%filter_In Hterm. apply counted_spec. destruct (is_set taken term) eqn:E; [|reflexivity].
          now rewrite (proj2 (existsb_exists _ _) (ex_intro _ term (conj Hterm E))) in Hclaim. }
        assert (Hspent : forall load rise, (forall i, load i = packed i) -> (forall f, dot (snd f) (taken_by_policy load) <= rise f) ->
                           Forall (holds U (view t (without packed counted) y') excess') (raised rise kept)).
        { intros load rise E Hrise. apply (raised_spec Hkept) with (delta := taken_by_policy load); [|intros f; specialize (Hrise f); pose proof HU0; nia].
          intros _ term _ _. destruct (snd term) as [[]| |]; cbn [view without taken_by_policy]; rewrite ?E; lia. }
        split; [exact Hsane'|]. destruct Hpacking as [Hsame|(i & Hi & Hfew & Hlast)].
        - edestruct edge_spec as (id & next & ? & ? & _); [exact Hfull|exact Hsane'| | |exists id, next; eauto].
          + eapply Hspent; [|intros f; reflexivity]. intros i. cbv beta. destruct (Nat.lt_ge_cases i k) as [Hi|Hi]; [now rewrite Hsame|].
            rewrite (proj1 (proj2 (proj2 Hfills i)) Hi), nth_overflow; [reflexivity|].
            unfold listed, expected, kinds. unfold real_sizes in Hi. now rewrite map_length, ?seq_length in *.
          + intros i Hi. destruct (Hrest i Hi) as [a ?]. exists a. cbn [without counted changed]. unfold counted, changed. rewrite Hsame by assumption. lia.
        - pose proof (all_kinds _ Hshorts i Hi) as H. cbv beta in H.
          destruct (has _ _ _) eqn:Hhas; [apply (has_spec Hsuits Hknown) in Hhas; cbn [view x_] in Hhas; lia|].
          destruct (find _ (shorts c)) as [short|]; [|discriminate]. apply andb_prop in H as [Hone%Z.eqb_eq H].
          edestruct edge_spec as (id & next & ? & ? & _); [exact H|exact Hsane'| | |exists id, next; eauto].
          + constructor; [apply (holds_whole HU0); rewrite dot_cons, dot_nil; cbn [fst snd view x_ without]; unfold counted, changed; lia|].
            destruct (possible_spec Hsuits Hsizes Hknown x_ packed bin hi Hfills) as (load & Hin & E); [lia..|].
            apply (Hspent load _ E). intros f. apply largest_spec, in_map_iff. eauto.
          + intros j _. rewrite Hone. apply Z.divide_1_l.
      Qed.
    End Choice.
  End Bin.

  (* What a bin adds to the excess, where the policy and OPT pack these counts. *)
  Definition gain (packed load : nat -> Z) (bin : Z) : Z :=
    ((if 0 <? volume real k packed then Zpos (denominator X) else 0) - (if 0 <? volume real k load then numerator X else 0)) *
    price U (wobble X) bin.

  Lemma fits_spec m bin : something_fits real m bin = true <-> exists i, (i < k)%nat /\ 0 < m (Left i) /\ size_of real i <= bin.
  Proof.
    unfold something_fits. rewrite existsb_exists.
    split; intros (i & H); exists i; rewrite in_seq, andb_true_iff, Z.ltb_lt, Z.leb_le in *; lia.
  Qed.

  Definition goes_on (state : Z) (m : memory) (y load : nat -> Z) (excess bin : Z) : Prop :=
    let next := answer U real rules (state, m) bin in
    sane (snd (snd next)) (fun i => y i - load i) /\
    covered (fst (snd next)) (snd (snd next)) (fun i => y i - load i) (excess + gain (fst next) load bin).

  Lemma range_spec n lo hi cases m y load excess bin : range_ok X rules V loads table n lo hi cases = true ->
    sane m y -> Forall (holds U (view t m y) excess) (facts n) -> has_remainders m (fun i => nth i (remainders n) 0) ->
    at_size U lo <= bin <= at_size U hi -> 0 < bin <= at_size U (highest X) -> @fills real y load bin ->
    goes_on (state_of n) m y load excess bin.
  Proof.
    intros H Hsane Hfacts Hrest Hrange Hbin Hload. pose proof (general_spec _ _ _ _ Hsane Hfacts) as Hknown.
    unfold range_ok in H. set (pays := existsb _ (kinds X)) in H. apply andb_prop in H as [Hnear H].
    assert (Hpays : something_fits real m bin = pays).
    { destruct pays eqn:E.
      - apply existsb_exists in E as (i & Hi%(@in_kinds X U) & [Hhas%(has_spec Hsuits Hknown) Hfits%(at_most_spec Hsuits)]%andb_prop).
        rewrite size_at_spec in Hfits. apply fits_spec. exists i. cbn [view x_] in Hhas. lia.
      - apply andb_prop in H as [Hnone _]. apply not_true_iff_false. intros (i & Hi & ?)%fits_spec.
        pose proof (all_kinds _ Hnone i Hi) as [G%(at_most_left_spec Hsuits Hknown)|G%(below_spec Hsuits)]%orb_prop;
          rewrite ?size_at_spec in G; cbn [view x_] in G; lia. }
    assert (Huses : (0 <? volume real k (fst (answer U real rules (state_of n, m) bin))) = pays).
    { rewrite <- Hpays. apply eq_true_iff_eq. rewrite Z.ltb_lt, fits_spec.
      apply (fills_something Hpositive), (answer_fills Hpositive U rules (state_of n, m)); [apply Hsane|lia]. }
    destruct (moves_spec Hsuits Hsizes Hknown V Htick pays lo hi load bin Hload) as (move & Hin & E & Hwhere & Hrate); [lia..|].
    unfold goes_on, gain. rewrite Huses, <- Hrate. unfold answer. cbn [fst snd]. rewrite Hpays.
    eapply (choices_spec n m y excess bin lo hi) with (moved := raised (rise_by_opt (moves X V loads (with_general X V (facts n)) pays lo hi)) (facts n)) (cases := cases); try assumption.
    - intros i. pose proof (proj2 Hload i). lia.
    - apply (raised_spec Hfacts) with (delta := taken_by_opt (load_of move)).
      + intros _ term _ _. destruct (snd term); cbn [view taken_by_opt]; rewrite ?E; lia.
      + intros f. rewrite Z.add_simpl_l. now apply (rise_by_opt_spec Hsuits).
    - clearbody pays. destruct pays; [|now apply andb_prop in H]. now apply (rules_spec n m y excess bin lo hi Hsane Hfacts Hrange) in H.
  Qed.

  Lemma idle_spec state m y load excess bin : sane m y -> covered state m y excess -> 0 < bin -> @fills real y load bin ->
    (forall i, (i < k)%nat -> bin < size_of real i \/ m (Left i) <= 0 /\ y i <= 0) -> goes_on state m y load excess bin.
  Proof.
    intros Hsane (id & n & Hfind & Hfacts & Hwhere) Hbin Hload Hnone.
    pose proof (answer_fills Hpositive U rules (state, m) bin (policy_left _ _ Hsane) ltac:(lia)) as Hfills.
    assert (Hempty : forall left packed, @fills real left packed bin -> (forall i, left i = m (Left i) \/ left i = y i) -> volume real k packed <= 0).
    { intros left packed F Hleft. apply Z.nlt_ge. intros (i & Hi & ?)%(fills_something Hpositive _ _ _ F). specialize (Hnone i Hi). specialize (Hleft i). lia. }
    pose proof (Hempty _ _ Hfills ltac:(auto)) as E1. pose proof (Hempty _ _ Hload ltac:(auto)) as E2.
    unfold goes_on, gain. rewrite (proj2 (Z.ltb_ge _ _) E1), (proj2 (Z.ltb_ge _ _) E2).
    pose proof (fills_nothing Hpositive _ _ _ Hfills E1) as Hpacked. pose proof (fills_nothing Hpositive _ _ _ Hload E2) as Hskips.
    clear E1 Hfills. unfold answer in *. cbn [fst snd] in *. destruct (something_fits real m bin) eqn:E.
    { apply fits_spec in E as (i & Hi & ?). specialize (Hnone i Hi). lia. }
    cbn [answer_by fst snd length best nth no_choice next_state wish] in *. set (m' := without _ _).
    assert (Hsame : forall v, m' v = m v).
    { intros [i|i|i|r j]; unfold m'; cbn [without changed]; rewrite ?Hpacked; cbn; try lia. destruct (Nat.eqb r _), j; cbn; lia. }
    split.
    - split; intros; rewrite ?Hsame, ?Hskips, ?Z.sub_0_r; try apply Hsane. eapply always_moves; [|apply Hsane]. auto.
    - exists id, n. repeat split; [assumption| |unfold has_remainders; now setoid_rewrite Hsame].
      revert Hfacts. apply Forall_impl. intros claim. unfold holds.
      rewrite (dot_shift _ (view t m y) (view t m' _) (fun _ => 0)), (dot_zero _ (fun _ => 0)); [lia|reflexivity|].
      intros term _. destruct (snd term); cbn [view]; rewrite ?Hsame, ?Hskips; lia.
  Qed.

  Theorem one_more_bin state m y load excess bin : sane m y -> covered state m y excess ->
    0 < bin -> at_size U (lowest X) <= bin <= at_size U (highest X) -> @fills real y load bin -> goes_on state m y load excess bin.
  Proof.
    intros Hsane Hcovered Hbin0 Hbin Hload. destruct (Z_lt_le_dec bin (size_of real 0)).
    { apply idle_spec; auto. intros i Hi. pose proof (sizes_ascend Hsuits Hsizes 0 i). destruct i; lia. }
    destruct (settles _ _ _ _ Hsane Hcovered) as (id & n & Hnode & (Hfacts & Hwhere) & Hkind). apply invariant_parts in Hnode.
    pose proof (general_spec _ _ _ _ Hsane Hfacts) as Hknown. unfold node_ok, is_stop in *. unfold is_bin in Hkind.
    destruct (step_of n) as [| | |ranges]; try (now destruct Hkind); apply andb_prop in Hnode as [Hleft Hranges].
    - apply idle_spec; auto. intros i Hi. right.
      now pose proof (all_kinds _ Hleft i Hi) as [?%(at_most_left_spec Hsuits Hknown) ?%(at_most_left_spec Hsuits Hknown)]%andb_prop.
    - destruct Hwhere as [|(<- & Hrest)]; [discriminate|].
      assert (Hlo : at_size U (larger X (lowest X) (size_at X 0)) <= bin) by (unfold larger; destruct (at_most X _ _); rewrite ?size_at_spec; lia).
      revert Hranges Hlo. generalize (larger X (lowest X) (size_at X 0)). clear Hkind.
      induction ranges as [|[hi cases] ranges IH]; cbn [ranges_ok]; intros lo H Hlo; [apply (below_spec Hsuits) in H; lia|].
      apply andb_prop in H as [Hfirst Hlater]. destruct (Z_le_gt_dec bin (at_size U hi)); [eapply range_spec; eauto; lia|].
      apply (IH _ Hlater). rewrite plus_spec. lia.
  Qed.

  Theorem at_the_end state m y excess : sane m y -> covered state m y excess -> (forall i, (i < k)%nat -> m (Left i) <= 0 /\ y i <= 0) ->
    excess * Zpos (Qden (additive V)) <= U * Zpos (denominator X) * Qnum (additive V).
  Proof.
    intros Hsane Hcovered Hnone. destruct (settles _ _ _ _ Hsane Hcovered) as (id & n & Hnode & (Hfacts & _) & Hkind).
    apply invariant_parts in Hnode. pose proof (general_spec _ _ _ _ Hsane Hfacts) as Hknown. unfold node_ok, is_stop in *. unfold is_bin in Hkind.
    destruct (step_of n); try (now destruct Hkind); apply andb_prop in Hnode as [Hleft H].
    - apply existsb_exists in H as ([[weight ts] b] & Hin & [[? ->%same_terms_eq]%andb_prop Hb]%andb_prop). conjuncts.
      rewrite Forall_forall in Hfacts. apply Hfacts in Hin. unfold holds in Hin. cbn [fst snd] in Hin. rewrite dot_nil in Hin.
      pose proof HU0. apply (Z.mul_le_mono_nonneg_l _ _ U) in Hb; [|lia]. apply (Z.mul_le_mono_nonneg_l _ _ (Zpos (Qden (additive V)))) in Hin; [|lia].
      apply (Z.mul_le_mono_pos_l _ _ weight); lia.
    - apply existsb_exists in Hleft as (i & Hi%(@in_kinds X U)%Hnone & [G%(has_spec Hsuits Hknown)|G%(has_spec Hsuits Hknown)]%orb_prop);
        cbn [view x_] in G; lia.
  Qed.

  Theorem at_the_start items : 1 <= t -> (free V = false -> forall i, copies real items i = amount_of X i * t) ->
    sane (first_memory real items) (copies real items) /\ covered 0 (first_memory real items) (copies real items) 0.
  Proof.
    intros Ht Hcounts. pose proof HU0. destruct invariant_parts as (_ & Hmodulus & Hfree & Halways & Hstarts & _).
    set (z := view t (first_memory real items) (copies real items)).
    assert (Hsane : sane (first_memory real items) (copies real items)).
    { split; try apply copies_nonnegative; [intros i; destruct (free V); [reflexivity|now apply Hcounts]|].
      apply Forall_forall. intros claim [? Hterms]%Halways%andb_prop. conjuncts. rewrite forallb_forall in Hterms. unfold holds.
      rewrite dot_zero; [nia|]. intros term Hterm%Hterms. now destruct (snd term) as [[]| |]. }
    split; [exact Hsane|]. pose proof (Z.mod_pos_bound t _ Hmodulus).
    specialize (Hstarts (Z.to_nat (t mod modulus V)) ltac:(lia)). unfold start_ok in Hstarts.
    destruct (PositiveMap.find _ table) as [n|] eqn:E; [|discriminate]. apply andb_prop in Hstarts as [Henters Hfacts].
    eexists _, n. repeat split; [exact E| |apply (enters_spec _ _ _ _ Henters)].
    - rewrite forallb_forall in Hfacts. apply Forall_forall. intros claim [Hsigns Hbound%Z.leb_le]%Hfacts%andb_prop. fold z.
      enough (dot (snd (fst claim)) z <= snd claim) by (unfold holds; nia).
      rewrite <- (dot_substitute (first_terms X V)), <- dot_normal.
      2: { unfold z. intros [[]| |]; cbn [first_terms]; rewrite ?counts_spec, ?dot_cons, ?dot_nil by assumption; cbn [fst snd view first_memory]; lia. }
      etransitivity; [|exact Hbound]. clear Hbound. induction (normal _) as [|term ts IH]; [reflexivity|].
      apply andb_prop in Hsigns as [Hsign%Z.leb_le Hsigns%IH]. rewrite !dot_cons.
      enough (match snd term with Scale => 1 | _ => 0 end <= z (snd term)) by nia.
      destruct (snd term) as [[]| |]; cbn [z view first_memory]; auto using copies_nonnegative; lia.
    - intros i _. destruct (free V); [rewrite Hfree by reflexivity; apply Z.divide_1_l|].
      cbn [first_memory]. rewrite Hcounts, Z2Nat.id, Z.mod_eq by (reflexivity || lia). exists (amount_of X i * (t / modulus V)). ring.
  Qed.
End Steps.
