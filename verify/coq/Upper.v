(* If the checker accepts a program's invariant, the program is c-competitive: in the limit, for every c above its ratio. *)
From Coq Require Import Lia.
From Gridbound Require Import Definitions Greedy Checker Sizes Program Packings Facts Invariant Loads Steps.

Definition unit_at (X : setting) (U : Z) : list (Z * Z) := map (fun item => (fst item, at_size U (snd item))) (stock X).
Definition instances_at (X : setting) (V : invariant) (U : Z) : list Z -> Prop :=
  if free V then any_proportion else in_proportions (unit_at X U).

Lemma copies_in_proportions unit items : NoDup (map snd unit) -> Forall (fun entry => 0 <= fst entry) unit -> in_proportions unit items ->
  exists t, 1 <= t /\ forall i, copies (map snd unit) items i = nth i (map fst unit) 0 * t.
Proof.
  intros Hdistinct H0 (t & Ht & P). exists t. split; [exact Ht|]. intros i. unfold copies, size_of.
  destruct (Nat.ltb_spec i (length (map snd unit))) as [Hi|Hi]; [|rewrite map_length in Hi; now rewrite nth_overflow by now rewrite map_length].
  rewrite (proj1 (Permutation_count_occ Z.eq_dec _ _) P). clear P. revert i Hi.
  induction H0 as [|entry unit Hentry _ IH]; intros i Hi; cbn [map length flat_map] in *; [lia|].
  inversion_clear Hdistinct as [|? ? Hnew Hlater]. rewrite count_occ_app. destruct i as [|i]; cbn [nth].
  - rewrite count_occ_repeat_eq, (proj1 (count_occ_not_In _ _ _)); [nia| |reflexivity].
    intros (other & Hin & E%repeat_spec)%in_flat_map. apply Hnew. rewrite E. now apply in_map.
  - rewrite count_occ_repeat_neq; [apply IH; [assumption|lia]|]. intros E. apply Hnew. rewrite <- E. apply nth_In. lia.
Qed.

Section Runs.
  Context {X : setting} {U : Z} (Hsuits : suits X U) (HU : 2 * wobble X < U) (rules : list rule) (V : invariant).
  Context (Htick : at_size U (tick V) = 1).
  Local Notation real := (real_sizes X U).
  Local Notation k := (length real).
  Local Notation table := (table_of (nodes V)).
  Context (Hok : invariant_ok X rules V (loads_within X (length (sizes X)) (highest X)) table = true).
  Local Notation q := (Zpos (denominator X)).
  Local Notation A := (algorithm_of U real rules).
  Local Notation Hpositive := (sizes_positive Hsuits).
  Local Notation Hdistinct := (sizes_distinct Hsuits (proj1 (invariant_parts rules V table Hok))).

  (* A bin that is used holds an item, so its price is within this share of its size. *)
  Variable least : Z.
  Hypothesis Hleast : 0 < least /\ forall i, (i < k)%nat -> least <= size_of real i.

  Definition is_within (excess : Z) : Prop := excess * Zpos (Qden (additive V)) <= U * q * Qnum (additive V).

  Definition on_course (t : Z) (now : Z * memory) (y : nat -> Z) (excess : Z) : Prop :=
    @sane X U V t (snd now) y /\ @covered X U V table t (fst now) (snd now) y excess.

  Lemma course_goes_on t now y load excess bin : on_course t now y excess -> 0 < bin ->
    at_size U (lowest X) <= bin <= at_size U (highest X) -> @fills real y load bin ->
    on_course t (snd (answer U real rules now bin)) (fun i => y i - load i) (excess + @gain X U (fst (answer U real rules now bin)) load bin).
  Proof. destruct now as [state m]. intros [? ?]. now apply (one_more_bin Hsuits HU rules V Htick table Hok). Qed.

  Lemma price_of_used left packed bin : @fills real left packed bin -> 0 < volume real k packed ->
    (least - wobble X) * bin <= least * price U (wobble X) bin <= (least + wobble X) * bin.
  Proof.
    intros F (i & Hi%Hleast & _ & Hfits)%(fills_something Hpositive _ _ _ F). destruct (setting_spec Hsuits) as (_ & Hwobble & _).
    pose proof (price_near U (wobble X) bin). assert (wobble X * least <= wobble X * bin) by (apply Z.mul_le_mono_nonneg_l; lia). nia.
  Qed.

  Hypothesis Hwide : wobble X <= least.

  (* Once OPT has finished, bins of size M let the policy finish too, and only add to the excess. *)
  Lemma opt_has_finished t now y excess : on_course t now y excess -> (forall i, y i = 0) -> is_within excess.
  Proof.
    destruct (setting_spec Hsuits) as (Hbin%(bin_ok_spec Hsuits) & _).
    remember (Z.to_nat (volume real k (fun i => snd now (Left i)))) as measure eqn:E. revert now y excess E.
    induction measure as [measure IH] using lt_wf_ind. intros now y excess E Hcourse Hy. pose proof (policy_left _ _ _ _ (proj1 Hcourse)) as H0.
    destruct (some_below (fun i => 0 < snd now (Left i)) ltac:(cbn; lia) k) as [(i & Hi & Hsome)|Hnone].
    2: { destruct Hcourse as [Hsane Hcovered]. apply (at_the_end Hsuits rules V table Hok t _ _ _ _ Hsane Hcovered).
         intros i Hi%Hnone. rewrite Hy. lia. }
    set (bin := at_size U (highest X)) in *. pose proof (answer_fills Hpositive U rules now bin H0 ltac:(lia)) as F.
    apply (course_goes_on _ _ _ (fun _ => 0) _ bin) in Hcourse; [|lia..|].
    2: { split; [rewrite volume_zero by reflexivity; lia|]. intros j. rewrite Hy. lia. }
    set (packed := fst (answer U real rules now bin)) in *.
    assert (Hused : 0 < volume real k packed).
    { apply (fills_something Hpositive _ _ _ F). exists i. pose proof (size_in_range Hsuits i Hi). lia. }
    eapply IH in Hcourse; [| |reflexivity|intros j; now rewrite Hy].
    - unfold is_within, gain in *. rewrite (proj2 (Z.ltb_lt _ _) Hused), (volume_zero k (fun _ => 0)) in Hcourse by reflexivity.
      pose proof (price_of_used _ _ _ F Hused). assert (0 <= price U (wobble X) bin) by nia. cbn [Z.ltb Z.compare] in Hcourse. nia.
    - change (Z.to_nat (volume real k (fun j => snd now (Left j) - packed j)%Z) < measure)%nat. rewrite volume_minus.
      pose proof (volume_le Hpositive k packed (fun j => snd now (Left j)) ltac:(intros; apply F)). lia.
  Qed.

  Lemma cost_spec packed bin : incl packed real ->
    match packed with [] => 0 | _ => bin end = if 0 <? sum packed then bin else 0.
  Proof.
    intros Hin. destruct packed as [|first later]; [reflexivity|]. rewrite (proj2 (Z.ltb_lt _ _)); [reflexivity|].
    assert (Heach : forall x, In x (first :: later) -> 0 < x) by (intros x (i & _ & <-)%Hin%(In_nth _ _ 1); apply Hpositive).
    pose proof (worth_nonneg (fun x => x) later ltac:(auto using Z.lt_le_incl with datatypes)) as H. unfold worth in H. rewrite map_id in H.
    specialize (Heach first (or_introl eq_refl)). change (0 < first + sum later). lia.
  Qed.

  Lemma whole_run t items bins : Forall (fun bin => 0 < bin /\ at_size U (lowest X) <= bin <= at_size U (highest X)) bins ->
    forall before left offline y excess, packs left bins offline [] -> incl left real -> (forall i, y i = copies real left i) ->
    on_course t (after U real rules items before) y excess ->
    exists total, is_within (excess + total) /\ 0 <= cost bins offline /\
      (least - wobble X) * q * cost bins (run A items before bins) - (least + wobble X) * numerator X * cost bins offline <= least * total.
  Proof.
    induction 1 as [|bin bins Hbin _ IH]; intros before left offline y excess Hpacks Hin Hy Hcourse;
      inversion Hpacks as [|? ? ? load plan later ? Hthrifty Hlater]; subst; cbn [run cost].
    { exists 0. split; [|lia]. rewrite Z.add_0_r. apply (opt_has_finished _ _ _ _ Hcourse). intros i. rewrite Hy. unfold copies. now destruct (Nat.ltb _ _). }
    destruct (thrifty_fills Hdistinct _ _ _ _ Hin Hthrifty) as (Hload & Hrest & G & E).
    pose proof (answer_fills Hpositive U rules _ bin (policy_left _ _ _ _ (proj1 Hcourse)) ltac:(lia)) as F.
    apply (course_goes_on _ _ _ (copies real load) _ bin) in Hcourse; [|lia..|unfold fills; now setoid_rewrite Hy].
    rewrite <- after_snoc in Hcourse. apply (IH _ _ _ _ _ Hlater Hrest) in Hcourse as (total & Hwithin & Hopt & Htotal); [|intros i; now rewrite Hy, E].
    rewrite <- Z.add_assoc in Hwithin. eexists. split; [exact Hwithin|]. unfold algorithm_of at 1.
    rewrite !cost_spec, sum_items, (sum_copies Hdistinct load); try assumption; [|apply F|intros x (i & Hi & -> & _)%in_items; now apply nth_In].
    unfold gain. pose proof (price_of_used _ _ _ F) as Palg. pose proof (price_of_used _ _ _ G) as Popt. destruct (setting_spec Hsuits) as (_ & _ & Hp & _).
    set (paid := price U (wobble X) bin) in *. clear - Palg Popt Hp Htotal Hopt Hbin.
    destruct (Z.ltb_spec 0 (volume real k (fst (answer U real rules (after U real rules items before) bin)))) as [[B1 _]%Palg|_],
             (Z.ltb_spec 0 (volume real k (copies real load))) as [[_ B2]%Popt|_];
      try (apply (Z.mul_le_mono_nonneg_l _ _ q) in B1; [|lia]); try (apply (Z.mul_le_mono_nonneg_l _ _ (numerator X)) in B2; [|lia]); lia.
  Qed.

  (* c * (least - wobble) reaches the ratio times (least + wobble), and d makes up for the rest. *)
  Lemma sound_with_least (c d : Q) : wobble X < least ->
    (least + wobble X) * numerator X * Zpos (Qden c) <= (least - wobble X) * q * Qnum c ->
    least * U * Qnum (additive V) * Zpos (Qden d) <= (least - wobble X) * Zpos (Qden (additive V)) * Qnum d ->
    competitive_with (problem_at X U) (instances_at X V U) A c d.
  Proof.
    intros Hnarrow Hc Hd. split; [now apply (program_is_valid Hpositive Hdistinct)|]. intros items bins offline Hinstance [Hitems Hbins] Hpacks.
    assert (exists t, 1 <= t /\ (free V = false -> forall i, copies real items i = amount_of X i * t)) as (t & Ht & Hcounts).
    { unfold instances_at in Hinstance. destruct (free V); [now exists 1|].
      assert (E : map snd (unit_at X U) = real) by (unfold unit_at, real_sizes, sizes; now rewrite !map_map).
      apply copies_in_proportions in Hinstance as (t & Ht & H); [|rewrite E; exact Hdistinct|apply Forall_map, Forall_forall; intros item H; now apply (setting_spec Hsuits)].
      exists t. split; [exact Ht|]. intros _ i. rewrite <- E, H. unfold unit_at. now rewrite map_map. }
    destruct (whole_run t items bins Hbins [] items offline (copies real items) 0 Hpacks) as (total & Hwithin & Hopt & Htotal);
      [rewrite Forall_forall in Hitems; intros x Hx; now apply Hitems|reflexivity|now apply (at_the_start Hsuits rules V table Hok)|].
    unfold is_within in Hwithin. rewrite Z.add_0_l in Hwithin. set (alg := cost bins (run _ _ _ _)) in *. set (opt := cost bins offline) in *.
    unfold Qle, Qplus, Qmult, inject_Z. cbn [Qnum Qden]. rewrite Pos.mul_1_r, Z.mul_1_r, Pos2Z.inj_mul.
    set (cd := Zpos (Qden c)) in *. set (dd := Zpos (Qden d)) in *. set (ad := Zpos (Qden (additive V))) in *.
    assert (0 < cd /\ 0 < dd /\ 0 < ad /\ 0 < q /\ 0 < least) as (? & ? & ? & ? & ?) by (subst cd dd ad; lia).
    apply (Z.mul_le_mono_nonneg_l _ _ (ad * cd * dd)) in Htotal; [|auto using Z.mul_nonneg_nonneg, Z.lt_le_incl].
    apply (Z.mul_le_mono_nonneg_l _ _ (least * cd * dd)) in Hwithin; [|auto using Z.mul_nonneg_nonneg, Z.lt_le_incl].
    apply (Z.mul_le_mono_nonneg_l _ _ (ad * dd * opt)) in Hc; [|auto using Z.mul_nonneg_nonneg, Z.lt_le_incl].
    apply (Z.mul_le_mono_nonneg_l _ _ (q * cd)) in Hd; [|auto using Z.mul_nonneg_nonneg, Z.lt_le_incl].
    apply (Z.mul_le_mono_pos_l _ _ ((least - wobble X) * q * ad)); [repeat apply Z.mul_pos_pos; lia|].
    clear - Htotal Hwithin Hc Hd. clearbody alg opt cd dd ad. lia.
  Qed.
End Runs.

(* For one S, each size is written as a multiple of 1. *)
Theorem competitive_for_one_size X rules V : accepts_program X rules V = true -> first_size X = 1 -> wobble X = 0 -> tick V = (1, 0) ->
  competitive_with (problem_at X 1) (instances_at X V 1) (algorithm_of 1 (real_sizes X 1) rules) (ratio X) (additive V).
Proof.
  intros [Hsetting Hok]%andb_prop Hfirst Hwobble Htick. assert (Hsuits : suits X 1) by (repeat split; [assumption|lia..]).
  apply (sound_with_least Hsuits) with (least := 1); cbn [ratio Qnum Qden]; rewrite ?Htick, ?Hwobble; try (assumption || reflexivity || lia).
  split; [lia|]. intros i _. pose proof (sizes_positive Hsuits i). lia.
Qed.

Theorem competitive_in_the_limit X rules V : accepts_program X rules V = true -> tick V = (0, 1) -> forallb (fun s => 0 <? fst s) (sizes X) = true ->
  forall c : Q, (ratio X < c)%Q -> exists S0, forall S, S0 <= S ->
  competitive (problem_at X S) (instances_at X V S) (algorithm_of S (real_sizes X S) rules) c.
Proof.
  intros [Hsetting Hok]%andb_prop Htick Hgrow c Hc. unfold Qlt, ratio in Hc. cbn [Qnum Qden] in Hc.
  assert (0 <= wobble X /\ 0 < numerator X) as (Hwobble & Hp) by (unfold setting_ok in Hsetting; now conjuncts).
  set (low := numerator X * Zpos (Qden c)) in *. set (high := Qnum c * Zpos (denominator X)) in *.
  set (least := wobble X * (low + high) + wobble X + 1).
  assert (0 <= wobble X * (low + high)) by (assert (0 < low) by (subst low; lia); clearbody low high; nia).
  exists (Z.max (first_size X + least) (2 * wobble X + 1)). intros S HS.
  assert (Hsuits : suits X S) by (repeat split; [assumption|lia..]).
  exists (inject_Z (Z.abs (least * S * Qnum (additive V)))).
  apply (sound_with_least Hsuits) with (least := least); rewrite ?Htick; try (assumption || reflexivity || lia).
  - split; [lia|]. intros i Hi. rewrite <- size_at_spec. unfold real_sizes in Hi. rewrite map_length in Hi.
    assert (Hin : In (size_at X i) (sizes X)) by now apply nth_In. rewrite forallb_forall in Hgrow. pose proof (Hgrow _ Hin) as Hslope.
    apply in_map_iff in Hin as (item & E & Hin). rewrite <- E in *. unfold setting_ok in Hsetting. conjuncts. rewrite forallb_forall in H0. specialize (H0 item Hin).
    unfold below, at_size in *. cbn [fst snd] in *. conjuncts. assert (0 < least) by lia. clearbody least. nia.
  - enough ((least + wobble X) * low <= (least - wobble X) * high) by (subst low high; lia).
    assert (least <= least * (high - low)) by (assert (0 < least) by lia; clearbody least low high; nia). lia.
  - cbn [inject_Z Qnum Qden]. assert (1 <= (least - wobble X) * Zpos (Qden (additive V))) by (assert (0 < least - wobble X) by lia; clearbody least; nia).
    pose proof (Z.abs_spec (least * S * Qnum (additive V))). set (size := Z.abs _) in *. set (factor := _ * Zpos _) in *. clearbody size factor. nia.
Qed.
